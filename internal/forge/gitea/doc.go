// Package gitea is the forge.Forge of Gitea and Forgejo. It uses only the part of their API that both have, through
// package api.
package gitea

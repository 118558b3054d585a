// Package gitea implements forge.Forge for Gitea and Forgejo. It uses only the part of their REST API that both have.
package gitea

// Package forges runs forges on loopback for tests: a real Gitea, and stand-ins for GitHub and GitLab that keep
// real repositories and merge with git.
package forges

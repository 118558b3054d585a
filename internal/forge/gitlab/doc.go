// Package gitlab implements forge.Forge on the merge requests of GitLab's REST API, version 4.
package gitlab

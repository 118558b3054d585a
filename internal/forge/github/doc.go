// Package github implements forge.Forge for github.com, GitHub Enterprise Cloud and GitHub Enterprise Server.
// It uses the REST API, and GraphQL for the little that REST lacks.
package github

// Package library gathers what is known of one component's patches, records and release branches,
// from its own remote, from forks and from files, and delivers new ones. It downloads and uploads, and
// changes no working tree and no local branch.
package library

// Package release publishes a version of a library: a tag, a line in repository.yml, and an entry on
// a branch of a registry. It checks everything before it changes anything, and each step can be run
// again, so a release that broke off is finished by repeating it.
package release

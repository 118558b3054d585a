// Package registry turns a package's name into a repository, and holds the rules that keep a
// registry sound. A registry is a repository or a directory of entries in Mason's form, or a URL
// with {COMPONENT} in it. Only Init writes anything.
package registry

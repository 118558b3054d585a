// Package hooks installs the git hooks that carry components along when plain git moves a root, and
// decides what each does when it runs. It writes only hook files of its own.
package hooks

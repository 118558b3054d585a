// Package gitconfig reads git's settings as git does, with includes and the environment. It writes
// nothing. An error means that only git can tell: the caller asks it.
package gitconfig

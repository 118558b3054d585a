// Package gitindex reads git's index, versions 2 to 4, with either hash. It writes nothing. An error
// means that only git can tell, as for a split or sparse index: the caller asks it.
package gitindex

// Package gitobject reads single objects from a git object directory, loose or packed, with either
// hash. It looks them up in place, so the cost does not grow with the repository. It writes
// nothing. Any error but ErrNotFound and ErrTooLarge means that only git can tell: the caller asks it.
package gitobject

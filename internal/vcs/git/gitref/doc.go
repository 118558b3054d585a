// Package gitref reads git's loose and packed refs. It writes nothing. An error means that only git
// can tell, as for a reftable: the caller asks it.
package gitref

// Package flatten lists a workspace, subprojects included, as the entries of one manifest. It gives
// what the versioned files say: personal overrides and personal components stay out. It only reads.
package flatten

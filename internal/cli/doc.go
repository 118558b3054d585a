// Package cli is the command line: one file per command, which reads flags, makes one call and
// prints the result. Errors become exit statuses in one place.
package cli

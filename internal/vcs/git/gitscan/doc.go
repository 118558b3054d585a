// Package gitscan compares a working tree with its index, with no process. It gives just what git
// status would or, on any doubt, nothing: the caller then asks git. Only Settle writes, and only a time.
package gitscan

//go:build !linux && !darwin

package gitscan

// Scan is never sure here, where what git notes of a file is not what the system tells us.
func (Tree) Scan() (found Findings, isSure bool) { return Findings{}, false }

// Settle does nothing, as there is no scan to spare.
func Settle(string) {}

//go:build !linux && !darwin

package gitscan

// Scan is never sure here, where what git notes of a file is not what the system tells us.
func (Tree) Scan() (found Findings, isSure bool) { return Findings{}, false }

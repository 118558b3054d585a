//go:build !linux && !darwin

package gitclean

// IsClean is never sure here, where what git notes of a file is not what the system tells us.
func (Tree) IsClean() bool { return false }

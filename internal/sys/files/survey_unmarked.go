//go:build unix && !linux && !darwin

package files

func markedAgainstRemoval(string) error { return nil }

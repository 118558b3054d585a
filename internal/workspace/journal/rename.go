package journal

import "github.com/scmproj/git-scmproj/internal/sys/files"

// Rename is files.Move.
func Rename(from, to string) error { return files.Move(from, to) }

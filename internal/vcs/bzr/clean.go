package bzr

import (
	"crypto/sha1"
	"encoding/hex"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"runtime"
	"strings"
)

// maxHashed is how many bytes surelyClean reads before it leaves a tree to Breezy, which has a cache.
const maxHashed = 64 << 20

// surelyClean reports, with no process, that a tree has no changes. It compares every file with its
// basis, and leaves all doubt to Breezy: ignore patterns, end-of-line rules and nested trees.
func (r *Repository) surelyClean(excluded []string) bool {
	rows, err := r.rows()
	if err != nil || len(r.conflictList()) > 0 {
		return false
	}
	scan := cleanScan{root: r.dir, versioned: map[string]details{}, excluded: map[string]bool{controlName: true}}
	for _, name := range excluded {
		scan.excluded[strings.TrimSuffix(name, "/")] = true
	}
	var size int64
	for _, row := range rows {
		if row.working.kind != row.basis.kind || row.working.kind == 'r' {
			return false
		}
		if row.basis.isThere() && row.path != "" {
			scan.versioned[row.path] = row.basis
			size += row.basis.size
		}
	}
	return size <= maxHashed && scan.directory("") && scan.seen == len(scan.versioned)
}

type cleanScan struct {
	root      string
	versioned map[string]details
	excluded  map[string]bool
	seen      int
}

// directory reports whether all in dir is as in the basis, excluded, or a directory of such things.
func (s *cleanScan) directory(dir string) bool {
	entries, err := os.ReadDir(filepath.Join(s.root, filepath.FromSlash(dir)))
	if err != nil {
		return false
	}
	for _, entry := range entries {
		if !s.entry(path.Join(dir, entry.Name()), entry) {
			return false
		}
	}
	return true
}

func (s *cleanScan) entry(name string, entry fs.DirEntry) bool {
	basis, isVersioned := s.versioned[name]
	if !isVersioned {
		isRepository := entry.Name() == controlName || entry.Name() == ".git"
		return s.excluded[name] || entry.IsDir() && !isRepository && s.directory(name)
	}
	s.seen++
	file := filepath.Join(s.root, filepath.FromSlash(name))
	switch basis.kind {
	case 'd':
		return entry.IsDir() && s.directory(name)
	case 'l':
		target, err := os.Readlink(file)
		return err == nil && target == basis.digest
	case 'f':
		info, err := entry.Info()
		return err == nil && hasModeAndSize(info, basis) && digest(file) == basis.digest
	default:
		return false
	}
}

func hasModeAndSize(info fs.FileInfo, basis details) bool {
	hasMode := runtime.GOOS == "windows" || (info.Mode()&0o100 != 0) == basis.executable
	return info.Mode().IsRegular() && hasMode && info.Size() == basis.size
}

// digest returns the SHA-1 by which Bazaar knows a file, or "" if it cannot be read.
func digest(name string) string {
	file, err := os.Open(name)
	if err != nil {
		return ""
	}
	defer func() { _ = file.Close() }()
	hash := sha1.New()
	if _, err := io.Copy(hash, file); err != nil {
		return ""
	}
	return hex.EncodeToString(hash.Sum(nil))
}

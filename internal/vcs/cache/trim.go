package cache

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"
)

// abandonedAfter is how long a file may be nobody's before we stop thinking that it is being written.
const abandonedAfter = 24 * time.Hour

// Trimmed says what Trim removed.
type Trimmed struct {
	Entries int `json:"entries"`
	// Bytes is the size of the files. One that a workspace links to still takes its room.
	Bytes int64 `json:"bytes"`
}

// Trim removes the entries that were not used for that long, and what killed commands left. With
// dryRun it only counts them.
func (c Cache) Trim(unusedFor time.Duration, dryRun bool) (Trimmed, error) {
	var trimmed Trimmed
	if c.Dir == "" {
		return trimmed, nil
	}
	doomed := slices.DeleteFunc(list(filepath.Join(c.Dir, scratchDir)), func(path string) bool { return !isOlder(path, abandonedAfter) })
	for _, dir := range list(filepath.Join(c.Dir, entriesDir)) {
		entry := readManifest(dir)
		switch {
		case entry != nil && !isOlder(filepath.Join(dir, manifestFile), unusedFor):
			doomed = append(doomed, entry.abandonedPacks()...)
		case entry != nil || isOlder(dir, min(unusedFor, abandonedAfter)):
			doomed = append(doomed, dir)
			trimmed.Entries++
		}
	}
	var err error
	for _, path := range doomed {
		trimmed.Bytes += sizeOf(path)
		if !dryRun {
			err = errors.Join(err, os.RemoveAll(path))
		}
	}
	return trimmed, err
}

// abandonedPacks lists the packs that the manifest does not. A linked pack has the age of its download, so it goes by
// the age of their directory.
func (e *Entry) abandonedPacks() []string {
	dir := filepath.Join(e.ObjectDir, packDir)
	if !isOlder(dir, abandonedAfter) {
		return nil
	}
	return slices.DeleteFunc(list(dir), func(path string) bool { return e.lists(filepath.Base(path)) })
}

func list(dir string) []string {
	items, _ := os.ReadDir(dir)
	paths := make([]string, len(items))
	for i, item := range items {
		paths[i] = filepath.Join(dir, item.Name())
	}
	return paths
}

func isOlder(path string, age time.Duration) bool {
	info, err := os.Lstat(path)
	return err == nil && time.Since(info.ModTime()) >= age
}

func sizeOf(path string) int64 {
	var size int64
	_ = filepath.Walk(path, func(_ string, info fs.FileInfo, err error) error {
		if err == nil && info.Mode().IsRegular() {
			size += info.Size()
		}
		return nil
	})
	return size
}

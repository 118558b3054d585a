package git

import (
	"bytes"
	"context"
	"crypto/sha1"
	"slices"
	"strings"
	"sync"

	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// asksBeforeKeeping is how often an index is searched in full before it is kept. So the root's is, which is asked about
// each component, and the components' own are not.
const asksBeforeKeeping = 4

// A keptIndex is what is known of one index file, as long as that has the same checksum.
type keptIndex struct {
	mutex    sync.Mutex
	checksum string
	asks     int
	// entries are in the order of their folded paths, and nil until the index is kept.
	entries []foldedEntry
}

type foldedEntry struct {
	folded, path string
	entry        vcs.Entry
}

// Versioned returns what the index holds at and below path, however that is spelt.
func (r *Repository) Versioned(ctx context.Context, path string) (map[string]vcs.Entry, error) {
	found := map[string]vcs.Entry{}
	if entries := r.keptEntries(ctx, path); entries != nil {
		start := vet.Fold(path)
		first, _ := slices.BinarySearchFunc(entries, start, func(e foldedEntry, start string) int { return strings.Compare(e.folded, start) })
		for i := first; i < len(entries) && strings.HasPrefix(entries[i].folded, start); i++ {
			if vet.Within(entries[i].path, path) {
				found[entries[i].path] = entries[i].entry
			}
		}
		return found, nil
	}
	index, err := r.index(ctx)
	if err != nil {
		return nil, err
	}
	for _, entry := range index.Entries {
		if !entry.IntentToAdd && vet.Within(entry.Path, path) {
			found[entry.Path] = entryOf(entryVersion(entry))
		}
	}
	return found, nil
}

// keptEntries returns nil unless the index is often asked about single paths, and is surely as it was.
func (r *Repository) keptEntries(ctx context.Context, path string) []foldedEntry {
	if path == "." {
		return nil
	}
	file := r.own("index")
	kept, _ := r.system.indexes.Get(file, func() (*keptIndex, error) { return &keptIndex{}, nil })
	kept.mutex.Lock()
	defer kept.mutex.Unlock()
	if kept.asks++; kept.asks < asksBeforeKeeping {
		return nil
	}
	checksum := checksumOf(file)
	if checksum == kept.checksum {
		return kept.entries
	}
	kept.checksum, kept.entries = "", nil
	if checksum == "" {
		return nil
	}
	index, err := r.index(ctx)
	if err != nil || checksumOf(file) != checksum {
		return nil
	}
	kept.checksum, kept.entries = checksum, make([]foldedEntry, 0, len(index.Entries))
	for _, entry := range index.Entries {
		if !entry.IntentToAdd {
			kept.entries = append(kept.entries, foldedEntry{vet.Fold(entry.Path), entry.Path, entryOf(entryVersion(entry))})
		}
	}
	slices.SortStableFunc(kept.entries, func(a, b foldedEntry) int { return strings.Compare(a.folded, b.folded) })
	return kept.entries
}

// checksumOf returns the end of an index file, which is a hash of the rest, or "" if git has left that out.
func checksumOf(name string) string {
	end := lastBytes(name, sha1.Size)
	if bytes.Count(end, []byte{0}) == len(end) {
		return ""
	}
	return string(end)
}

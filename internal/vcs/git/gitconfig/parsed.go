package gitconfig

import (
	"io/fs"
	"os"
	"slices"
	"sync"
	"time"

	"github.com/scmproj/git-scmproj/internal/sys/files"
)

// Parsed keeps each file's entries for as long as the file stays the same. The zero value is ready, and nil keeps nothing.
type Parsed struct {
	// files holds a parsedFile for each name.
	files sync.Map
}

type parsedFile struct {
	info    fs.FileInfo
	entries Config
}

// entriesOf returns what a file holds, without what it includes. The caller may change the result.
func (p *Parsed) entriesOf(name string) (Config, error) {
	if p == nil {
		return parseFile(name)
	}
	info, err := os.Stat(name)
	if err != nil {
		return nil, err
	}
	if stored, isKept := p.files.Load(name); isKept {
		if kept, _ := stored.(parsedFile); os.SameFile(kept.info, info) && kept.info.Size() == info.Size() && kept.info.ModTime().Equal(info.ModTime()) {
			return slices.Clone(kept.entries), nil
		}
	}
	isSettled := hasSettled(info)
	entries, err := parseFile(name)
	if err == nil && isSettled {
		p.files.Store(name, parsedFile{info, slices.Clone(entries)})
	}
	return entries, err
}

// hasSettled reports whether any later edit of a file will show in its time, which goes by ticks of the clock.
func hasSettled(info fs.FileInfo) bool {
	tick := 50 * time.Millisecond
	if info.ModTime().Nanosecond() == 0 {
		tick = 3 * time.Second
	}
	return info.Mode().IsRegular() && time.Since(info.ModTime()) > tick
}

func parseFile(name string) (Config, error) {
	data, err := files.Read(name)
	if err != nil {
		return nil, err
	}
	return Parse(string(data))
}

package gitconfig

import (
	"io/fs"
	"os"
	"slices"
	"sync"

	"github.com/scmproj/git-scmproj/internal/sys/files"
)

// Parsed keeps each file's entries for as long as the file stays the same. The zero value is ready, and nil keeps nothing.
type Parsed struct {
	// byName holds a parsedFile for each.
	byName sync.Map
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
	if stored, isKept := p.byName.Load(name); isKept {
		if kept, _ := stored.(parsedFile); files.IsUntouched(kept.info, info) {
			return slices.Clone(kept.entries), nil
		}
	}
	isSettled := files.HasSettled(info)
	entries, err := parseFile(name)
	if err == nil && isSettled {
		p.byName.Store(name, parsedFile{info, slices.Clone(entries)})
	}
	return entries, err
}

func parseFile(name string) (Config, error) {
	data, err := files.Read(name)
	if err != nil {
		return nil, err
	}
	return Parse(string(data))
}

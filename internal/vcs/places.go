package vcs

import (
	"path/filepath"
	"strings"
	"sync"
)

// Places tells a System where a command's repositories are, or will be. The user's settings can depend on
// that, and a transfer that is made elsewhere must still go by them. The zero value is ready to use, and a nil
// one knows nothing.
type Places struct {
	mutex       sync.Mutex
	root, aside string
	dirs        map[string]string
}

// SetRoot notes the outermost root of the workspace, and the directory in which trees wait for their place.
func (p *Places) SetRoot(dir, aside string) {
	if p != nil {
		p.mutex.Lock()
		defer p.mutex.Unlock()
		p.root, p.aside = dir, aside
	}
}

// Root is "" until a workspace is open.
func (p *Places) Root() string {
	if p == nil {
		return ""
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	return p.root
}

// IsAside reports whether a tree in dir waits for its place.
func (p *Places) IsAside(dir string) bool {
	if p == nil {
		return false
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	return p.aside != "" && strings.HasPrefix(dir, p.aside+string(filepath.Separator))
}

// Expect notes that the clone of url belongs in dir. Of two clones the first counts.
func (p *Places) Expect(url, dir string) {
	if p == nil {
		return
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.dirs == nil {
		p.dirs = map[string]string{}
	}
	if p.dirs[url] == "" {
		p.dirs[url] = dir
	}
}

// DirOf returns what Expect was told, or "".
func (p *Places) DirOf(url string) string {
	if p == nil {
		return ""
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	return p.dirs[url]
}

package journal

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/text/textfile"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
)

// Content is a file's bytes, or the target of a symbolic link.
type Content struct {
	Data       []byte `json:"data,omitempty"`
	Link       string `json:"link,omitempty"`
	Executable bool   `json:"executable,omitempty"`
	// Private is set for a file that only its owner may read.
	Private bool `json:"private,omitempty"`
}

// Item returns what the inventory would hold for this link or copy. A nil Content gives the zero Item.
func (c *Content) Item(owner state.ID) state.Item {
	if c == nil {
		return state.Item{}
	}
	if c.Link != "" {
		return state.Item{Owner: owner, Link: c.Link}
	}
	sum := sha256.Sum256(c.Data)
	return state.Item{Owner: owner, Copy: hex.EncodeToString(sum[:])}
}

// ReadContent returns what is at name, without following a link, or nil if there is nothing.
func ReadContent(name string) (*Content, error) {
	info, err := os.Lstat(name)
	switch {
	case files.IsAbsent(err):
		return nil, nil
	case err != nil:
		return nil, err
	case info.Mode()&fs.ModeSymlink != 0:
		target, err := os.Readlink(name)
		return &Content{Link: filepath.ToSlash(target)}, err
	case !info.Mode().IsRegular():
		return nil, fmt.Errorf("%s is not a file", name)
	}
	data, err := os.ReadFile(name)
	return &Content{Data: data, Executable: info.Mode()&0o100 != 0, Private: isPrivate(info)}, err
}

// Content is ReadContent for a path from the outermost root. It follows no link that was brought.
func (s *Site) Content(path string) (*Content, error) {
	if err := s.checkWayTo(path); err != nil {
		return nil, err
	}
	return ReadContent(s.Path(path))
}

func isPrivate(info fs.FileInfo) bool { return info.Mode().IsRegular() && info.Mode()&0o077 == 0 }

// Same reports whether two contents differ at most in the line ends that git may have converted.
func (c *Content) Same(other *Content) bool {
	if c == nil || other == nil {
		return c == other
	}
	return c.Link == other.Link && bytes.Equal(textfile.WithLF(c.Data), textfile.WithLF(other.Data))
}

func (s *Site) put(file string, content *Content) error {
	door := s.Door()
	rearranging.Lock()
	defer rearranging.Unlock()
	if content != nil && content.Link == "" {
		mode := fs.FileMode(0o666)
		if content.Executable {
			mode = 0o777
		}
		if info, err := os.Lstat(door.Name(file)); content.Private || err == nil && isPrivate(info) {
			mode &= 0o700
		}
		return door.ReplaceDurably(file, content.Data, mode)
	}
	if err := door.Remove(file); err != nil {
		return err
	}
	if content == nil {
		door.PruneAbove(file)
		return nil
	}
	return door.Symlink(filepath.FromSlash(content.Link), file)
}

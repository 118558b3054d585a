package journal

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/text/textfile"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
)

// Write creates, replaces or removes one file or symbolic link.
type Write struct {
	Path string `json:"path"`
	// Old and New are nil where there is no file.
	Old *Content `json:"old"`
	New *Content `json:"new"`
	// In is nil for a link, for a file that no repository lay around, and in format 1.
	In *Holder `json:"in,omitempty"`
}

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

// Kind implements Step.
func (*Write) Kind() string { return "write" }

// Subject implements Step.
func (w *Write) Subject() string { return w.Path }

// Reach implements Step.
func (*Write) Reach() Reach { return Paths }

// Do implements Step.
func (w *Write) Do(_ context.Context, site *Site) error {
	now, err := site.Content(w.Path)
	if err != nil {
		return err
	}
	if now != nil && !now.Same(w.Old) {
		return vcs.Outdated("it was changed")
	}
	return site.put(w.Path, w.New)
}

// Revert implements Step.
func (w *Write) Revert(ctx context.Context, site *Site) error {
	_ = site.Door().Remove(w.Path + files.TempSuffix)
	now, err := site.Content(w.Path)
	switch {
	case w.isGoneBehindLink(err):
		return nil
	case err == nil && (now.Same(w.New) || now == nil):
		return w.putBack(ctx, site)
	case err == nil && now.Same(w.Old):
		return nil
	default:
		return vcs.ErrNewerWork
	}
}

// isGoneBehindLink reports whether there is nothing to take back, as a link has taken the place of a new file's directory.
func (w *Write) isGoneBehindLink(err error) bool { return w.Old == nil && files.IsLinked(err) }

// Obstacles implements Step.
func (w *Write) Obstacles(ctx context.Context, site *Site) ([]vcs.Obstacle, error) {
	now, err := site.Content(w.Path)
	switch {
	case w.isGoneBehindLink(err):
		return nil, nil
	case err != nil || now.Same(w.Old):
		return nil, err
	case now != nil && !now.Same(w.New):
		return []vcs.Obstacle{changedSince}, nil
	default:
		return nil, w.checkUncommitted(ctx, site, w.holderNow(ctx, site))
	}
}

var changedSince = vcs.Obstacle{Problem: "it has been changed since", Remedy: vcs.MoveAway}

// RedoObstacles implements Step.
func (w *Write) RedoObstacles(_ context.Context, site *Site) ([]vcs.Obstacle, error) {
	now, err := site.Content(w.Path)
	if err != nil || now == nil || now.Same(w.Old) {
		return nil, err
	}
	return []vcs.Obstacle{changedSince}, nil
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

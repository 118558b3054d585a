package journal

import (
	"context"
	"errors"
	"io/fs"
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// A Holder is the repository around a file, with what it had checked out when the file was written.
type Holder struct {
	Path string       `json:"path"`
	Head vcs.Revision `json:"head,omitempty"`
}

func (w *Write) observe(ctx context.Context, site *Site) { w.In = w.holderNow(ctx, site) }

// holderNow returns nil for a link, and for a file that no repository lies around.
func (w *Write) holderNow(ctx context.Context, site *Site) *Holder {
	if w.New != nil && w.New.Link != "" {
		return nil
	}
	for dir := path.Dir(w.Path); ; dir = path.Dir(dir) {
		if repo, err := site.Open(dir); err == nil {
			at, err := repo.Position(ctx)
			if err != nil {
				return nil
			}
			return &Holder{Path: dir, Head: at.Revision}
		}
		if dir == "." {
			return nil
		}
	}
}

// A heldFile is a written file as the repository around it sees it.
type heldFile struct {
	repo vcs.Repository
	name string
}

func (w *Write) heldBy(site *Site, holder *Holder) (heldFile, error) {
	repo, err := site.Open(holder.Path)
	return heldFile{repo: repo, name: strings.TrimPrefix(w.Path, holder.Path+"/")}, err
}

// isIn reports whether rev has the file with that content, or for nil lacks it.
func (f heldFile) isIn(ctx context.Context, rev vcs.Revision, content *Content) bool {
	data, err := []byte(nil), fs.ErrNotExist
	if rev != "" {
		data, err = f.repo.ReadFile(ctx, rev, f.name)
	}
	return err == nil && content.Same(&Content{Data: data}) || errors.Is(err, fs.ErrNotExist) && content == nil
}

// checkUncommitted returns a *CommittedError if the repository, at now, has committed what was written.
func (w *Write) checkUncommitted(ctx context.Context, site *Site, now *Holder) error {
	if now == nil || w.In != nil && *w.In == *now {
		return nil
	}
	file, err := w.heldBy(site, now)
	if err != nil {
		return err
	}
	isWritten := func(rev vcs.Revision) bool { return file.isIn(ctx, rev, w.New) }
	if !isWritten(now.Head) {
		return nil
	}
	var since vcs.Revision
	if w.In != nil {
		if since = w.In.Head; isWritten(since) {
			return nil
		}
	} else {
		// Format 1 did not note what was checked out, so look for a commit that made this very change.
		log, err := file.repo.Log(ctx, now.Head)
		before := slices.IndexFunc(log, func(commit vcs.Commit) bool { return !isWritten(commit.Revision) })
		if before < 0 || !file.isIn(ctx, log[before].Revision, w.Old) {
			return err
		}
		since = log[before].Revision
	}
	committed, err := committedSince(ctx, file.repo, now.Head, since, isWritten)
	if err != nil {
		return err
	}
	committed.Repo = now.Path
	return committed
}

// staging keeps the steps of one stage from taking a repository's index at the same time.
var staging sync.Mutex

// putBack restores the old content. If the user has staged the new one it stages the old one too, or
// their next commit would hold the change that was undone.
func (w *Write) putBack(ctx context.Context, site *Site) error {
	staging.Lock()
	defer staging.Unlock()
	file, isStaged := w.staged(ctx, site)
	if err := site.put(w.Path, w.Old); err != nil || !isStaged {
		return err
	}
	return vcs.CommitterOf(file.repo).Stage(ctx, file.name)
}

// staged reports whether the file is staged as it is on disk, and differs from what is committed.
func (w *Write) staged(ctx context.Context, site *Site) (heldFile, bool) {
	holder := w.holderNow(ctx, site)
	if holder == nil {
		return heldFile{}, false
	}
	file, err := w.heldBy(site, holder)
	if err != nil {
		return file, false
	}
	if isTracked, _ := file.repo.Tracks(ctx, file.name); !isTracked {
		return file, false
	}
	changes, _ := file.repo.Changes(ctx)
	return file, slices.Contains(changes, vcs.Change{Path: file.name, Staged: true})
}

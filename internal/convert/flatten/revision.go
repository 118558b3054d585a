package flatten

import (
	"cmp"
	"context"
	"errors"
	"strings"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/convert/formats"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

// setRevision gives an entry its branch and, where that is asked for or all that is known, its pin.
// It reports whether the entry has what the format needs.
func (f *flattener) setRevision(ctx context.Context, entry *convert.Entry, c *workspace.Component, url string) (bool, error) {
	if err := f.setBranch(ctx, entry, c, url); err != nil {
		return false, err
	}
	if c.Repo == nil && !c.Skipped {
		f.omit(c, "not checked out: if it is a subproject, its own components are missing")
	}
	if !f.Exact && (entry.Target() != "" || !f.Format.NeedsRevision()) {
		if c.Pin != "" && entry.Revision == "" && f.Format != formats.Gitmodules {
			f.omit(c, "the pin: the tool will take the tip of the branch; for the pins, add --exact")
		}
		return true, nil
	}
	var err error
	if entry.Pin, err = f.pin(ctx, entry, c); err != nil || entry.Pin != "" {
		return true, err
	}
	switch {
	case !c.Skipped:
		f.unknown = append(f.unknown, c.Path)
	case entry.Target() != "" && f.Format != formats.Gitmodules:
		f.omit(c, "the exact revision of a skipped component that has no pin: its branch is given")
		return true, nil
	default:
		f.omit(c, "a skipped component with no pin: nothing tells its revision")
	}
	return false, nil
}

// setBranch spells out what only a clone knows: whether the name is a tag's, and the remote's default.
func (f *flattener) setBranch(ctx context.Context, entry *convert.Entry, c *workspace.Component, url string) error {
	from := vcs.Source{URL: url, Branch: entry.Branch, BranchOptional: entry.BranchOptional}
	switch {
	case entry.Branch == convert.SameBranch && f.Format == formats.Gitmodules:
		return nil
	case entry.Branch == convert.SameBranch:
		from.Branch, from.BranchOptional = c.Source.Branch, true
	case entry.Branch == "" && !f.Format.NeedsRevision():
		return nil
	}
	entry.Branch = from.Branch
	repo, isGit := git.From(c.Repo)
	if !isGit {
		return nil
	}
	followed, err := repo.Followed(ctx, from)
	entry.Branch = cmp.Or(followed, from.Branch)
	name, isTag := strings.CutPrefix(entry.Branch, convert.TagPrefix)
	if entry.IsAmbiguous = f.Format != formats.Gitmodules && repo.IsBranchAndTag(ctx, url, name); entry.IsAmbiguous && !isTag {
		entry.Branch = convert.BranchPrefix + name
	}
	return err
}

// pin returns the commit that the project wants or, if it wants none, the one that is checked out.
func (f *flattener) pin(ctx context.Context, entry *convert.Entry, c *workspace.Component) (vcs.Revision, error) {
	pin := c.Pin
	if entry.Revision != "" {
		if pin = vcs.Revision(entry.Revision); !pin.IsGit() {
			pin = ""
		}
	}
	if c.Repo == nil {
		return pin, nil
	}
	at, err := c.Repo.Position(ctx)
	if err == nil && pin == "" && entry.Revision != "" {
		if pin, err = c.Repo.Resolve(ctx, entry.Revision); errors.Is(err, vcs.ErrUnknownRevision) {
			return "", nil
		}
	}
	if at.Revision = workspace.WithoutPatches(ctx, c.Repo, at.Revision); pin != "" && pin != at.Revision {
		f.omit(c, "its HEAD, which is not its pin; to export HEAD, first run: git scmproj snapshot")
	}
	return cmp.Or(pin, at.Revision), err
}

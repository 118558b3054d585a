package library

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/scmproj/git-scmproj/internal/patch/record"
	"github.com/scmproj/git-scmproj/internal/patch/wire"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// A Route is the way that something leaves this machine. The zero Route is the library's own remote.
type Route struct {
	Fork string
	// File is an absolute path. It beats Fork.
	File string
	// Overwrite lets File replace one that is there.
	Overwrite bool
}

// Mail is what one command sends, all or none.
type Mail struct {
	Branches map[string]vcs.Revision
	// New records are yet to be written, and Known ones are passed on.
	New   []record.Record
	Known []*Entry
}

// Address returns the URL or the file that a route leads to.
func (l *Library) Address(route Route) string { return cmp.Or(route.File, route.Fork, l.URL) }

// Deliver pushes mail, or writes it to a file: a git bundle if it has a branch, and else its one record.
func (l *Library) Deliver(ctx context.Context, route Route, mail Mail) error {
	if err := l.CheckFile(route, mail); err != nil {
		return err
	}
	refs := wire.RefSet{Branches: mail.Branches, Records: map[string]vcs.Revision{}}
	var text []byte
	for _, r := range mail.New {
		var err error
		if text, err = record.Encode(r); err != nil {
			return fmt.Errorf("cannot write the %s record: %w", r.Kind, err)
		}
		id, err := wire.WriteRecord(ctx, l.Repo, text)
		if err != nil {
			return err
		}
		// With its content for a name, a record cannot collide with another.
		refs.Records[string(id)] = id
	}
	for _, entry := range mail.Known {
		refs.Records[string(entry.ID)] = entry.ID
	}
	switch {
	case route.File == "":
		return wire.Upload(ctx, l.Repo, l.Address(route), refs)
	case len(refs.Branches) == 0:
		return l.writeFile(route.File, text)
	}
	return l.writeBundle(ctx, route.File, refs)
}

func (l *Library) writeBundle(ctx context.Context, file string, refs wire.RefSet) error {
	bundle := wire.Bundle{RefSet: refs}
	for _, tip := range refs.Branches {
		split, err := l.Split(ctx, tip, l.Published())
		if err != nil {
			return err
		}
		bundle.Needs = append(bundle.Needs, split.Nearest...)
	}
	data, err := wire.Pack(ctx, l.Repo, bundle)
	if err != nil {
		return err
	}
	had, _, err := wire.Bundled(ctx, l.Repo)
	if err != nil {
		return err
	}
	// The refs come first: by them a second run, after a kill, knows the file for its own.
	if err := wire.KeepBundled(ctx, l.Repo, refs); err != nil {
		return err
	}
	if err = l.writeFile(file, data); err == nil {
		return nil
	}
	for branch, tip := range refs.Branches {
		if unsent := (wire.BundleBranch{Branch: branch, Tip: tip}); !slices.Contains(had, unsent) {
			_ = wire.DropBundled(context.WithoutCancel(ctx), l.Repo, unsent)
		}
	}
	return err
}

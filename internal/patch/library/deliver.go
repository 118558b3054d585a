package library

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/scmproj/git-scmproj/internal/patch/record"
	"github.com/scmproj/git-scmproj/internal/patch/wire"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// A Route is the way that something leaves this machine. The zero Route is the library's own remote.
type Route struct {
	Fork string
	// File is an absolute path. It beats Fork.
	File string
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
	if err := l.writeFile(file, data); err != nil {
		return err
	}
	return wire.KeepBundled(ctx, l.Repo, refs)
}

// CheckFile refuses a file that Deliver could not write, or that holds something else of the user's.
func CheckFile(file string) error {
	if info, err := os.Stat(filepath.Dir(file)); err != nil || !info.IsDir() {
		return refusal.New("there is no directory "+filepath.Dir(file), "give --output a file in one that exists")
	}
	if _, err := os.Lstat(file); errors.Is(err, os.ErrNotExist) {
		return nil
	}
	if _, err := ReadSentFile(file); err != nil {
		return refusal.New(file+" exists, and is neither a patch nor a record", "give --output another name")
	}
	return nil
}

func (l *Library) writeFile(file string, data []byte) error {
	if err := CheckFile(file); err != nil {
		return err
	}
	door, path := l.DoorTo(file)
	return door.ReplaceDurably(path, data, 0o666)
}

package workspace

import (
	"context"
	"errors"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/meta"
	"github.com/scmproj/git-scmproj/snapshot"
)

// metaFiles is the Describer for project.cfg and the snapshot.
type metaFiles struct{}

func (metaFiles) Describes(dir string) bool { return IsProject(dir) }

func (metaFiles) Config(ctx context.Context, files Files) (*ConfigFile, error) {
	for _, file := range []string{meta.ConfigPath, meta.OldConfigPath} {
		inTree, data, err := files.Read(ctx, file)
		if err != nil {
			return nil, err
		}
		if data == nil {
			continue
		}
		config, err := meta.ParseConfig(files.Label(file), data)
		if config == nil {
			return nil, err
		}
		return &ConfigFile{Config: config, Path: file, Bytes: inTree}, nil
	}
	return nil, nil
}

func (metaFiles) Pins(ctx context.Context, files Files) (snapshot.Pins, []byte, error) {
	inTree, data, err := files.Read(ctx, meta.SnapshotPath)
	if err != nil {
		return nil, nil, err
	}
	label, resolve := files.Label(meta.SnapshotPath), "settle it: "+files.command("snapshot --resolve")
	inConflict, err := files.InConflict(ctx, meta.SnapshotPath)
	if err != nil {
		return nil, nil, err
	}
	if inConflict {
		return nil, nil, refusal.New(label+" has a conflict that a merge left", resolve)
	}
	pins, err := snapshot.Parse(label, data)
	if errors.Is(err, snapshot.ErrConflict) {
		err = refusal.New(err.Error(), resolve)
	}
	return pins, inTree, err
}

package workspace

import (
	"bytes"
	"context"
	"errors"
	"path"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/meta"
	"github.com/scmproj/git-scmproj/snapshot"
)

// metaFiles is the Describer for project.cfg and the snapshot.
type metaFiles struct{}

func (metaFiles) Describes(dir string) bool { return IsProject(dir) }

func (metaFiles) Describe(ctx context.Context, files Files) (*Description, error) {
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
		return &Description{Config: config, Path: file, Bytes: inTree, Pins: snapshotFile{files}}, nil
	}
	return nil, nil
}

// snapshotFile is the PinStore of the meta files.
type snapshotFile struct{ files Files }

func (snapshotFile) Paths() []string       { return []string{meta.SnapshotPath} }
func (snapshotFile) WhyFixed(string) error { return nil }
func (snapshotFile) Floats(string) bool    { return false }

func (snapshotFile) At(ctx context.Context, p *Project, revision vcs.Revision) (snapshot.Pins, error) {
	return PinsAt(ctx, p.Repo, revision)
}

func (snapshotFile) Rewrite(p *Project, pins snapshot.Pins) ([]Rewrite, error) {
	data := append([]byte{}, snapshot.Format(pins, p.Config.SnapshotStyle)...)
	if bytes.Equal(data, p.SnapshotFile) {
		return nil, nil
	}
	return []Rewrite{{Path: path.Join(p.Path, meta.SnapshotPath), Old: p.SnapshotFile, New: data}}, nil
}

func (s snapshotFile) Read(ctx context.Context) (snapshot.Pins, error) {
	files := s.files
	inTree, data, err := files.Read(ctx, meta.SnapshotPath)
	if err != nil {
		return nil, err
	}
	label, resolve := files.Label(meta.SnapshotPath), "resolve it: "+files.command("snapshot --resolve")
	inConflict, err := files.InConflict(ctx, meta.SnapshotPath)
	if err != nil {
		return nil, err
	}
	if inConflict {
		return nil, refusal.New(label+" has a conflict that a merge left", resolve)
	}
	pins, err := snapshot.Parse(label, data)
	if errors.Is(err, snapshot.ErrConflict) {
		err = refusal.New(err.Error(), resolve)
	}
	files.project.SnapshotFile = inTree
	return pins, err
}

// ParseProject returns the meaning of a project.cfg under local, which may be nil.
func ParseProject(file string, data []byte, local *meta.Local) (*meta.Project, error) {
	config, err := meta.ParseConfig(file, data)
	if err != nil {
		return nil, err
	}
	return config.Project(local, "")
}

// IsProject reports whether dir is the root of a project.
func IsProject(dir string) bool { return ConfigPathIn(dir) != "" }

// ConfigPathIn returns where the project.cfg of dir is, from dir, or "" if it is no project.
func ConfigPathIn(dir string) string {
	for _, path := range []string{meta.ConfigPath, meta.OldConfigPath} {
		if files.Exists(relpath.OnDisk(dir, path)) {
			return path
		}
	}
	return ""
}

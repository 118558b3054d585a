package release

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/deps/manifest"
	"github.com/scmproj/git-scmproj/internal/deps/manifest/mason"
	"github.com/scmproj/git-scmproj/internal/deps/manifest/newt"
	"github.com/scmproj/git-scmproj/internal/deps/manifest/projectcfg"
	"github.com/scmproj/git-scmproj/internal/deps/manifest/ryppl"
	"github.com/scmproj/git-scmproj/internal/deps/version"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/text/textdiff"
	"github.com/scmproj/git-scmproj/internal/text/textfile"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
)

// A Library is the repository to release from.
type Library struct {
	// Place is the path that the journal knows the library by.
	Place string
	Git   *git.System
	Repo  *git.Repository
	// Vouch refuses a commit that the origin's other users could not check out.
	Vouch func(context.Context, vcs.Revision) error
}

// A Plan is a release that has passed every check.
type Plan struct {
	Name    string `json:"name"`
	Version string `json:"version"`
	Tag     string `json:"tag"`
	// Entry is nil unless the version is offered to a registry.
	Entry *Entry `json:"entry"`
	// Diffs shows each file that the release writes.
	Diffs    []string `json:"diffs"`
	Warnings []string `json:"-"`

	library Library
	number  version.Version
	origin  string
	// at is the commit to release, and its branch.
	at                 vcs.Position
	isTagged, isPushed bool
	// advice, if set, says what to do about the step that failed.
	advice string
	// index is the new repository.yml, if that has to change; listsVersions is set if there is one.
	index                     []byte
	listsVersions             bool
	beforeCommit, afterCommit []journal.Step
}

// Prepare checks that the library is fit to be released at that version.
func (l Library) Prepare(ctx context.Context, number version.Version) (*Plan, error) {
	p := &Plan{Version: number.String(), Tag: "v" + number.String(), Diffs: []string{}, library: l, number: number}
	for _, step := range []func(context.Context) error{p.checkTree, p.checkManifests, p.planIndex, p.checkTag, p.checkIdentity, p.vouch} {
		if err := step(ctx); err != nil {
			return nil, err
		}
	}
	p.Name = cmp.Or(p.Name, repourl.BaseName(p.origin))
	return p, nil
}

func (p *Plan) vouch(ctx context.Context) error { return p.library.Vouch(ctx, p.at.Revision) }

func (p *Plan) checkTree(ctx context.Context) (err error) {
	repo := p.library.Repo
	if p.at, err = repo.Position(ctx); err != nil {
		return err
	}
	changes, err := repo.Changes(ctx)
	if err != nil {
		return err
	}
	var paths []string
	for _, change := range changes {
		paths = append(paths, change.Path)
	}
	if len(paths) > 0 {
		return refusal.New("the working tree is not clean: "+refusal.List(paths), "commit, stash or ignore that, then run the command again")
	}
	if p.at.Revision == "" {
		return refusal.New("there is no commit to release", "commit the library first")
	}
	if p.origin, err = repo.Origin(ctx); p.origin == "" && err == nil {
		return refusal.New("the repository has no remote to push the tag to", "add one: git remote add origin URL")
	}
	return err
}

// read returns a file of the commit to release, or nil.
func (p *Plan) read(ctx context.Context, file string) ([]byte, error) {
	data, err := p.library.Repo.ReadFile(ctx, p.at.Revision, file)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	return data, err
}

func (p *Plan) checkManifests(ctx context.Context) error {
	for _, kind := range []manifest.Kind{mason.Kind{}, ryppl.Kind{}, projectcfg.Kind{}} {
		data, err := p.read(ctx, kind.Path())
		if err != nil {
			return err
		}
		m, err := kind.Parse(kind.Path(), data)
		if err != nil {
			return err
		}
		p.Name = cmp.Or(p.Name, m.Name)
		if stated, _ := version.Parse(m.Version); m.Version != "" && !stated.Equal(p.number) {
			return refusal.New(fmt.Sprintf("%s says that the version is %s, not %s", kind.Path(), m.Version, p.Version),
				"change it there and commit, or: git scmproj release "+refusal.Word(m.Version))
		}
		if _, err := version.ParseTriple(p.Version); err != nil && data != nil && kind == (mason.Kind{}) {
			return fmt.Errorf("Mason cannot use this version: %w", err) //nolint:staticcheck // a name
		}
	}
	return nil
}

func (p *Plan) planIndex(ctx context.Context) error {
	if committed, err := p.read(ctx, newt.IndexPath); committed == nil {
		return err
	}
	// The file on disk has the line ends that the edit must keep.
	data, err := textfile.ReadBytes(filepath.Join(p.library.Repo.Dir(), newt.IndexPath))
	if err != nil {
		return err
	}
	index, err := newt.ParseIndex(newt.IndexPath, data)
	if errors.Is(err, manifest.ErrForeign) {
		return nil
	}
	if err != nil {
		return err
	}
	if _, err := version.ParseTriple(p.Version); err != nil {
		return fmt.Errorf("%s cannot list this version: %w", newt.IndexPath, err)
	}
	if p.at.Branch == "" {
		return refusal.New("HEAD is detached, and "+newt.IndexPath+" has to change on a branch", "go to the branch that holds it: git switch "+newt.IndexBranch)
	}
	p.Name, p.listsVersions = cmp.Or(p.Name, index.Name), true
	if listed, ok := index.Find(p.number); ok {
		if listed.Ref != p.Tag {
			return refusal.New(fmt.Sprintf("%s has %s already, at %s", newt.IndexPath, p.Version, listed.Ref), "release another version")
		}
		return nil
	}
	if p.index, err = newt.AddRelease(newt.IndexPath, data, newt.Release{Version: p.number, Ref: p.Tag}); err != nil {
		return err
	}
	p.Diffs = append(p.Diffs, textdiff.Unified(newt.IndexPath, data, p.index))
	if index.LacksDependencies(p.Tag) {
		p.Warnings = append(p.Warnings, fmt.Sprintf("%s lists dependencies by ref, and has none for %s: add those that it needs", newt.IndexPath, p.Tag))
	}
	return nil
}

// checkTag lets a tag through that is at this very commit, here or on the remote.
func (p *Plan) checkTag(ctx context.Context) error {
	local, err := p.library.Repo.TagTarget(ctx, p.Tag)
	if err != nil {
		return err
	}
	published, err := p.library.Repo.OriginTags(ctx)
	if err != nil {
		return err
	}
	isElsewhere := func(target vcs.Revision) bool { return target != "" && (target != p.at.Revision || p.index != nil) }
	if target := published[p.Tag]; isElsewhere(target) {
		return refusal.New(fmt.Sprintf("the tag %s exists already, at %s", p.Tag, target.Short()), "a version stays what it was; release another")
	}
	for _, tag := range slices.Sorted(maps.Keys(published)) {
		// Only a.b.c counts: a tag such as v1.2 is often meant to move.
		other, err := version.ParseTriple(strings.TrimPrefix(tag, "v"))
		if err == nil && other.Equal(p.number) && other.String() != p.Version && published[p.Tag] == "" {
			return refusal.New(fmt.Sprintf("%s is a second spelling of the version that has the tag %s", p.Version, tag), "a version stays what it was; release another")
		}
	}
	if isElsewhere(local) {
		return refusal.New(fmt.Sprintf("you have a tag %s at %s, which is not the commit to release", p.Tag, local.Short()),
			"if it was never pushed, drop it and run the command again: git tag -d "+p.Tag)
	}
	p.isTagged, p.isPushed = local != "", published[p.Tag] != ""
	if p.isTagged || p.isPushed {
		return nil
	}
	return p.library.Repo.CheckUnlocked("refs/tags/" + p.Tag)
}

func (p *Plan) checkIdentity(ctx context.Context) error {
	if p.index == nil && (p.isTagged || p.isPushed) {
		return nil
	}
	return p.library.Repo.CheckIdentity(ctx)
}

func (p *Plan) absoluteOrigin() string { return repourl.From(p.library.Repo.Dir(), p.origin) }

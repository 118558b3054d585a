package live

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"path"
	"path/filepath"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/convert/gitmodules"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/text/lookup"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/meta"
	"github.com/scmproj/git-scmproj/snapshot"
)

// submodules is the Describer for .gitmodules and the gitlinks.
type submodules struct{}

func (submodules) Describes(dir string) bool {
	return files.Exists(filepath.Join(dir, gitmodules.FileName)) && files.Exists(filepath.Join(dir, ".git"))
}

func (submodules) Describe(ctx context.Context, tree workspace.Files) (*workspace.Description, error) {
	repo, isGit := git.From(tree.View().Repo)
	if !isGit {
		return nil, nil
	}
	inTree, data, err := tree.Read(ctx, gitmodules.FileName)
	if data == nil {
		return nil, err
	}
	label := tree.Label(gitmodules.FileName)
	listed, err := listSubmodules(label, data)
	if err != nil {
		return nil, err
	}
	links := &gitlinks{tree: tree, repo: repo}
	if err := links.find(ctx, listed); err != nil {
		return nil, err
	}
	components := make([]meta.Component, len(links.entries))
	for i, entry := range links.entries {
		// Its own submodules are components too.
		components[i] = entry.Component
		components[i].Submodules.None = true
	}
	config, err := meta.NewConfig(label, components)
	if err = cmp.Or(gitmodules.CheckComplete(links.entries), err); err != nil {
		return nil, err
	}
	description := &workspace.Description{Config: config, Kind: workspace.Submodules, Path: gitmodules.FileName, Bytes: inTree, Pins: links}
	if !tree.View().Committed {
		description.Personalize = links.personalize
	}
	return description, nil
}

// listSubmodules returns the entries of a .gitmodules, with the names and paths that they have as components.
func listSubmodules(label string, data []byte) ([]convert.Entry, error) {
	listed, err := gitmodules.List(convert.File{Name: label, Data: data})
	for i, entry := range listed.Entries {
		listed.Entries[i].Name, listed.Entries[i].Path = vet.UsableName(entry.Name), path.Clean(entry.Path)
	}
	return listed.Entries, err
}

// listedOnDisk returns what can be read of the .gitmodules in dir.
func listedOnDisk(dir string) []convert.Entry {
	data, _ := files.ReadUnlinked(filepath.Join(dir, gitmodules.FileName))
	listed, _ := listSubmodules(gitmodules.FileName, data)
	return listed
}

// gitlinks is the PinStore of a project of submodules.
type gitlinks struct {
	tree workspace.Files
	repo *git.Repository
	// entries are those that have a gitlink. unsettled lists the paths of the ones with a conflict, which have no pin.
	entries   []convert.Entry
	unsettled []string
	// foreignNames holds git's name for each of the entries.
	foreignNames map[string]string
}

// find keeps the entries that git would: one with no gitlink is passed over, and of two at one path the last counts.
func (g *gitlinks) find(ctx context.Context, listed []convert.Entry) error {
	v, last := g.tree.View(), map[string]int{}
	var staged, committed []string
	for i, entry := range listed {
		if last[entry.Path] = i; v.IsFromRevision(entry.Path) {
			committed = append(committed, entry.Path)
		} else {
			staged = append(staged, entry.Path)
		}
	}
	pins := map[string]vcs.Revision{}
	if err := cmp.Or(g.addPins(ctx, pins, v.Revision, committed), g.addPins(ctx, pins, "", staged)); err != nil {
		return err
	}
	isUnsettled := lookup.Set(g.unsettled)
	g.foreignNames = map[string]string{}
	for i, entry := range listed {
		if entry.Pin = pins[entry.Path]; last[entry.Path] == i && (entry.Pin != "" || isUnsettled[entry.Path]) {
			g.entries, g.foreignNames[entry.Name] = append(g.entries, entry), entry.ForeignName
		}
	}
	return nil
}

func (g *gitlinks) addPins(ctx context.Context, pins map[string]vcs.Revision, revision vcs.Revision, paths []string) error {
	if len(paths) == 0 {
		return nil
	}
	found, err := g.repo.GitlinksAt(ctx, revision, paths)
	if conflict, isConflict := errors.AsType[*vcs.ConflictError](err); isConflict {
		g.unsettled, err = conflict.Paths, nil
	}
	maps.Copy(pins, found)
	return err
}

func (g *gitlinks) Read(context.Context) (snapshot.Pins, error) {
	if len(g.unsettled) > 0 {
		return nil, refusal.New(g.tree.Label(g.unsettled[0])+" has a conflict that a merge left",
			"check out there the commit that it should have, then: "+vcs.CommandIn(meta.Git, g.tree.Label("."), "add "+refusal.Word(g.unsettled[0]))+
				"\nor give that merge up, and let this one merge both sides: git scmproj merge BRANCH")
	}
	pins := make(snapshot.Pins, len(g.entries))
	for _, entry := range g.entries {
		pins[entry.Name] = entry.Pin
	}
	return pins, nil
}

func (g *gitlinks) Rewrite(p *workspace.Project, pins snapshot.Pins) (rewrites []workspace.Rewrite, _ error) {
	for _, entry := range g.entries {
		if was, now := p.Pins[entry.Name], pins[entry.Name]; now != was && now != "" {
			rewrites = append(rewrites, workspace.Rewrite{Path: path.Join(p.Path, entry.Path), Old: []byte(was), New: []byte(now), GitlinkIn: p.Path})
		}
	}
	return rewrites, nil
}

func (g *gitlinks) Paths() []string {
	paths := make([]string, len(g.entries))
	for i, entry := range g.entries {
		paths[i] = entry.Path
	}
	return paths
}

func (*gitlinks) At(ctx context.Context, p *workspace.Project, revision vcs.Revision) (snapshot.Pins, error) {
	return workspace.PinsAt(ctx, p.Repo, revision)
}

// ForeignName implements inplace.Namer.
func (g *gitlinks) ForeignName(name string) string {
	return cmp.Or(g.foreignNames[name], name)
}

func (*gitlinks) WhyFixed(string) error { return nil }
func (*gitlinks) Floats(string) bool    { return false }

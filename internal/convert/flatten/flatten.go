package flatten

import (
	"cmp"
	"context"
	"path"
	"slices"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/convert/formats"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/meta"
)

// Options say what the entries are for.
type Options struct {
	Format formats.Format
	// Exact gives each entry a pin.
	Exact     bool
	Selection workspace.Selection
}

// Workspace returns an entry for each component, outer ones first.
func Workspace(ctx context.Context, w *workspace.Workspace, survey *workspace.Survey, options Options) (convert.Manifest, error) {
	f := &flattener{w: w, Options: options, names: map[string]bool{}}
	for _, c := range survey.Root.Components {
		f.names[c.Name] = true
	}
	if err := f.addProject(ctx, survey.Root, nil); err != nil {
		return convert.Manifest{}, err
	}
	if len(f.unknown) > 0 {
		return convert.Manifest{}, refusal.New("cannot tell the revision of "+refusal.List(f.unknown)+": no pin, and not checked out",
			"get them first: git scmproj checkout")
	}
	f.placeSelfCommands(survey.Root)
	return f.manifest, nil
}

type flattener struct {
	Options
	w        *workspace.Workspace
	manifest convert.Manifest
	names    map[string]bool
	// unknown lists the paths of the components that need a revision and have none.
	unknown []string
}

// addProject adds the components of the root or, with an owner, of a subproject.
func (f *flattener) addProject(ctx context.Context, project *workspace.Project, owner *convert.Entry) error {
	shared, err := f.sharedComponents(project)
	if err != nil {
		return err
	}
	for _, c := range project.Components {
		entry := convert.Entry{Component: shared[c.Name]}
		if f.leavesOut(c, entry.Component) {
			continue
		}
		url, err := f.place(&entry, c, owner)
		if err != nil {
			return err
		}
		if known, err := f.setRevision(ctx, &entry, c, url); err != nil {
			return err
		} else if !known {
			continue
		}
		f.manifest.Entries = append(f.manifest.Entries, entry)
		if c.Sub != nil {
			// The subproject's relative URLs start at the whole URL, even where the entry keeps a relative one.
			entry.URL = url
			if err := f.addProject(ctx, c.Sub, &entry); err != nil {
				return err
			}
		}
	}
	return nil
}

// sharedComponents returns a project's components as they are without its local file.
func (f *flattener) sharedComponents(project *workspace.Project) (map[string]meta.Component, error) {
	alt := ""
	if project.Owner == nil {
		alt = f.Selection.Alt
	}
	shared, err := project.Shared.Project(nil, alt)
	if err != nil {
		return nil, err
	}
	components := make(map[string]meta.Component, len(shared.Components))
	for _, c := range shared.Components {
		components[c.Name] = c
	}
	return components, nil
}

func (f *flattener) leavesOut(c *workspace.Component, shared meta.Component) bool {
	var what string
	switch {
	case c.Skipped && len(f.Selection.Subsets) > 0:
		return true
	case c.Config.Personal:
		what = "a personal component, which only your local file lists"
	case shared.URL == "":
		what = "a version that is not resolved; first: git scmproj resolve"
	case c.Skipped && shared.Optional && f.Format == formats.Repos:
		what = "an optional component, which vcstool would always clone: to have it, add --subset all"
	default:
		if c.Config.URL != shared.URL || c.Config.LocalBranch || c.Config.LocalRevision {
			f.omit(c, "the overrides in your local file")
		}
		return false
	}
	f.omit(c, what)
	return true
}

func (f *flattener) omit(c *workspace.Component, what string) {
	f.manifest.Omissions.Add(c.Config.At, c.Name, what)
}

// place makes an entry's name, paths and URL stand without its project, and returns the whole URL.
func (f *flattener) place(entry *convert.Entry, c *workspace.Component, owner *convert.Entry) (url string, err error) {
	origin := c.Project.Origin
	if owner != nil {
		origin = owner.URL
		f.moveBelow(entry, owner)
	}
	if url = c.Source.URL; repourl.IsRelative(entry.URL) || entry.URL != c.Config.URL {
		if url, err = entry.ResolveURL(repourl.WithoutSecret(origin)); err != nil {
			return "", err
		}
	}
	// Only git reads a relative URL as we do.
	if f.Format != formats.Gitmodules || !repourl.IsRelative(entry.URL) {
		entry.URL = url
	}
	if c.Repo != nil {
		entry.VCS = c.Repo.Kind()
	}
	entry.VCS = cmp.Or(entry.VCS, f.w.Systems.For("", url).Kind())
	return url, nil
}

func (f *flattener) moveBelow(entry, owner *convert.Entry) {
	entry.Path = path.Join(owner.Path, entry.Path)
	for f.names[entry.Name] {
		entry.Name = owner.Name + "/" + entry.Name
	}
	f.names[entry.Name] = true
	// A subproject's subsets are its own affair: from outside, its components come and go with it.
	if entry.Subsets = owner.Subsets; entry.Optional {
		entry.Subsets = nil
	}
	entry.Optional = entry.Optional || owner.Optional
	for _, mappings := range []*[]meta.Mapping{&entry.Links, &entry.Copies} {
		*mappings = slices.Clone(*mappings)
		for i := range *mappings {
			(*mappings)[i].Dest = path.Join(owner.Path, (*mappings)[i].Dest)
		}
	}
}

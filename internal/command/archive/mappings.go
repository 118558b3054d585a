package archive

import (
	"path"
	"slices"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/newtindex"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/meta"
)

// addMappings adds the links and copies that a checkout makes. The entries are sorted.
func (p *plan) addMappings(components []*workspace.Pinned) error {
	var made []*entry
	for _, c := range components {
		links, notes, err := c.LinksAmong(p.filesForWildcards(c))
		if err != nil {
			return err
		}
		for _, note := range notes {
			p.w.Warn(note)
		}
		for _, m := range links {
			dest := path.Join(c.Project.Path, m.Dest)
			target := relpath.Between(path.Dir(dest), path.Join(c.Path, m.Source))
			made = append(made, &entry{path: dest, kind: vcs.Symlink, converted: &conversion{text: []byte(target)}})
		}
		copies := slices.Clone(c.Config.Copies)
		if c.NewtIndex != nil {
			kept := relpath.Between(c.Path, path.Join(c.Project.Path, newtindex.Kept(c.Name)))
			copies = append(copies, meta.Mapping{Source: kept, Dest: newtindex.Placed(c.Name), At: c.Config.At})
		}
		for _, m := range copies {
			original := path.Join(c.Path, m.Source)
			i, isThere := p.find(original)
			if !isThere || p.entries[i].kind != vcs.File {
				return &meta.Problem{At: m.At, Cause: "there is no file " + original + " to copy", Fix: "correct the source, and commit that"}
			}
			copied := *p.entries[i]
			copied.path = path.Join(c.Project.Path, m.Dest)
			made = append(made, &copied)
		}
	}
	for _, e := range made {
		e.isIgnored = p.ignores(e.path, false)
	}
	p.entries = append(p.entries, made...)
	return nil
}

func (p *plan) find(place string) (i int, isThere bool) {
	return slices.BinarySearchFunc(p.entries, place, func(e *entry, place string) int { return relpath.Compare(e.path, place) })
}

// filesForWildcards returns the component's own files that go into the archive, if a link has a wildcard.
func (p *plan) filesForWildcards(c *workspace.Pinned) map[string]vcs.Entry {
	if !slices.ContainsFunc(c.Config.Links, meta.Mapping.HasWildcard) {
		return nil
	}
	files := map[string]vcs.Entry{}
	for i, _ := p.find(c.Path); i < len(p.entries) && relpath.Within(p.entries[i].path, c.Path); i++ {
		if e := p.entries[i]; e.from.Path == c.Path && e.path != c.Path && !e.isIgnored {
			files[relpath.Below(e.path, c.Path)] = e.kind
		}
	}
	return files
}

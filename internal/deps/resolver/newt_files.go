package resolver

import (
	"context"
	"fmt"
	"slices"

	"github.com/scmproj/git-scmproj/internal/deps/manifest"
	"github.com/scmproj/git-scmproj/internal/deps/manifest/newt"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/workspace/newtindex"
)

// readKeptIndexes passes over a file that is broken, as by a merge: it is then written anew.
func (r *Resolver) readKeptIndexes(ctx context.Context, p *project) error {
	p.indexes = map[string]*newt.Index{}
	for key, rec := range p.records {
		if rec.pin == "" {
			continue
		}
		data, err := r.Root.Read(ctx, newtindex.Kept(rec.Name))
		if err != nil {
			return err
		}
		if index, err := newt.ParseIndex(newt.IndexPath, data); err == nil {
			p.indexes[key] = index
		}
	}
	return nil
}

// addNewtFiles adds the files that newt reads, and takes out those of components that have none any more.
func (o *outcome) addNewtFiles(ctx context.Context, files map[string][]byte) error {
	for _, old := range o.project.config.Components {
		if data, err := o.Root.Read(ctx, newtindex.Kept(old.Name)); err != nil {
			return err
		} else if data != nil {
			files[newtindex.Kept(old.Name)] = nil
		}
	}
	if !o.project.has(newt.Kind{}) {
		return nil
	}
	state := newt.State{}
	for _, c := range o.order {
		if state[c.of.name] = c.label; c.contents.index != nil {
			// newt stops at a repository that it finds named and not installed.
			files[newtindex.Kept(c.of.name)] = c.contents.index.Without(o.isLeftOut)
		}
	}
	files[newt.StatePath] = state.Bytes()
	return nil
}

// isLeftOut reports whether newt would want a repository that the project does not get.
func (o *outcome) isLeftOut(name string) bool { return o.wants(name) && !o.has(name) }

// lackingIndex names the packages for which newt needs a repository.yml that only a download can give.
func (o *outcome) lackingIndex() (names []string) {
	for _, c := range o.order {
		needsOne := slices.ContainsFunc(o.incoming[c.of], func(e *edge) bool { return e.Indexed && e.Style != manifest.Revision })
		if needsOne && c.contents.lacksMirror && c.contents.index == nil && o.project.has(newt.Kind{}) {
			names = append(names, c.of.name)
		}
	}
	return names
}

// describeForNewt adds to a resolution, which has its files, what concerns newt alone.
func (o *outcome) describeForNewt(r *Resolution) {
	r.Warnings = append(r.Warnings, o.packageWarnings()...)
	for _, c := range o.order {
		if _, isChanged := r.Files[newtindex.Kept(c.of.name)]; isChanged && !slices.Contains(r.Touched, c.of.name) {
			r.Touched = append(r.Touched, c.of.name)
		}
		if c.pin != "" || c.contents.index == nil {
			continue
		}
		unlisted, _ := c.contents.index.Unlisted(c.ref)
		var names []string
		for _, need := range unlisted {
			if o.isLeftOut(need.Name) {
				names = append(names, need.Name)
			}
		}
		if len(names) > 0 {
			r.Notes = append(r.Notes, fmt.Sprintf("%s does without %s, which its %s lists only for other versions", c, refusal.List(names), newt.IndexPath))
		}
	}
}

package workspace

import (
	"bytes"
	"context"
	"path"
	"slices"
	"sync"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/newtindex"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
	"github.com/scmproj/git-scmproj/meta"
)

// findDue notes what a checkout would change about a tree, other than its revision.
func (s *Survey) findDue(ctx context.Context, status *Status, baseline state.Baseline) {
	due := func(applies bool, text string) {
		if applies {
			status.Due = append(status.Due, text)
		}
	}
	known := baseline.URL != ""
	status.Unadopted, status.Overridden = !known, baseline.Override || status.WantedBy == ByLocal
	due(status.Wanted == "" && status.FollowsNewBranch(status.At, baseline), "not on the branch that it follows now")
	due(known && !slices.Equal(baseline.Sparse, status.Source.Sparse), "its sparse directories changed")
	due(known && !repourl.Same(baseline.URL, status.Source.URL) && !repourl.IsPath(baseline.URL), "its URL changed")
	links, _, err := status.Links(ctx, status.Repo, nil)
	due(err != nil, "its links cannot be made")
	for _, dest := range s.unmatchedLinks(status.Component, links) {
		due(true, dest+" is left over")
	}
	trueCopies := sync.OnceValue(func() state.Inventory { return s.Workspace.TrueCopies(status.Component, status.Dir) })
	for _, m := range slices.Concat(links, status.Config.Copies) {
		dest := path.Join(status.Project.Path, m.Dest)
		name, item := relpath.OnDisk(s.Workspace.Dir, dest), s.inventory[s.Workspace.Place(dest)]
		if !files.Exists(name) {
			due(true, dest+" is missing")
		} else if content, err := journal.ReadContent(name); err == nil && item.Copy != "" && content.Item(item.Owner) != item {
			if _, isTrue := trueCopies()[s.Workspace.Place(dest)]; !isTrue {
				status.EditedCopies = append(status.EditedCopies, dest)
			}
		}
	}
	if status.NewtIndex != nil {
		dest := path.Join(status.Project.Path, newtindex.Placed(status.Name))
		placed, err := files.Read(relpath.OnDisk(s.Workspace.Dir, dest))
		due(err != nil, dest+" is missing")
		due(err == nil && !bytes.Equal(placed, status.NewtIndex), dest+" is not the project's")
	}
}

// unmatchedLinks lists the links that a wildcard once made, and whose sources have gone.
func (s *Survey) unmatchedLinks(c *Component, links []meta.Mapping) (paths []string) {
	if !slices.ContainsFunc(c.Config.Links, meta.Mapping.HasWildcard) {
		return nil
	}
	wanted := map[string]bool{}
	for _, link := range links {
		wanted[path.Join(c.Project.Path, link.Dest)] = true
	}
	for _, place := range s.placesOf()[c.ID] {
		if s.inventory[place].Link != "" && !wanted[s.Workspace.PathOf(place)] {
			paths = append(paths, s.Workspace.PathOf(place))
		}
	}
	slices.Sort(paths)
	return paths
}

// findAtOldPath looks for the tree of a missing component at the path that it had before.
func (s *Survey) findAtOldPath(ctx context.Context, status *Status) (err error) {
	for _, place := range s.placesOf()[status.ID] {
		if !s.inventory[place].IsTree() {
			continue
		}
		repo, _ := s.Workspace.OpenRepo(relpath.OnDisk(s.Workspace.Top, place))
		if path := s.Workspace.PathOf(place); repo != nil && path != status.Path {
			status.StillAt = path
			status.Changes, err = repo.Changes(ctx)
		}
	}
	return err
}

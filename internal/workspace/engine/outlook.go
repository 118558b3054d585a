package engine

import (
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

// An Outlook is the workspace as a request has left it, or in a dry run would.
type Outlook struct {
	Root  Destination
	Trees map[*workspace.Component]Destination
}

// A Destination is where the root, or a component that took part in a request, ends up.
type Destination struct {
	// Repo is nil, and Revision empty, where a dry run would have to download first.
	Repo     vcs.Repository
	Revision vcs.Revision
	// Project is nil unless the tree holds one.
	Project *workspace.Project
}

func (l *layout) tellOutlook() {
	if l.Arrived == nil || l.request.FilesOnly || l.root.project == nil {
		return
	}
	outlook := Outlook{Root: l.root.endsUp(), Trees: make(map[*workspace.Component]Destination, len(l.order))}
	for _, n := range l.order {
		if n.active() || n.passedThrough {
			outlook.Trees[n.Component] = n.endsUp()
		}
	}
	l.Arrived(outlook)
}

func (n *node) endsUp() Destination {
	if n.unfetched || n.tree == nil {
		return Destination{Project: n.project}
	}
	return Destination{Repo: n.tree.repo, Revision: n.destination().Revision, Project: n.project}
}

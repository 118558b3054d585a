package mirror

import (
	"cmp"
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/lookup"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/vcs/vault"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

// A need is what one repository of the mirror must hold.
type need struct {
	git.Deposit
	// path is that of the first component that needs it.
	path, place string
}

// needs gathers those of several revisions. The root's comes first.
type needs struct {
	all     []*need
	byPlace map[string]*need
	// inBazaar and unselected are the paths of the components that are left out.
	inBazaar, unselected []string
}

func (n *needs) addContents(ctx context.Context, contents *workspace.Contents) error {
	isPinned := lookup.Keys(contents.Components, func(p *workspace.Pinned) *workspace.Component { return p.Component })
	defer func() { n.inBazaar, n.unselected = addOnce(nil, n.inBazaar...), addOnce(nil, n.unselected...) }()
	for _, p := range append([]*workspace.Pinned{nil}, contents.Components...) {
		part, project := contents.Part(p), contents.Root
		if _, isGit := git.From(part.Holder); !isGit {
			n.inBazaar = append(n.inBazaar, part.Path)
			n.noteUnselected(p.Inner, isPinned)
			continue
		}
		if p == nil {
			root := n.add(part, part.Commit)
			root.Floating = addOnce(root.Floating, "")
		} else {
			// Carried patches are files of the project, so the vendor's commit is enough.
			component := n.add(part, p.Commit)
			component.Names, project = addOnce(component.Names, p.Source.Branch, p.Wanted), p.Inner
			if !vcs.Revision(p.Wanted).IsGit() {
				component.Floating = addOnce(component.Floating, cmp.Or(p.Wanted, p.Source.Branch))
			}
		}
		n.noteUnselected(project, isPinned)
		submodules, err := contents.Submodules(ctx, p)
		if err != nil {
			return err
		}
		for _, submodule := range submodules {
			n.add(submodule, submodule.Commit)
		}
	}
	return nil
}

func (n *needs) noteUnselected(project *workspace.Project, isPinned map[*workspace.Component]bool) {
	if project == nil {
		return
	}
	for _, c := range project.Components {
		if !c.Config.Skip && !isPinned[c] {
			n.unselected = append(n.unselected, c.Path)
		}
	}
}

func (n *needs) add(part *workspace.Part, commit vcs.Revision) *need {
	place := vault.PathOf(part.URL)
	if n.byPlace == nil {
		n.byPlace = map[string]*need{}
	}
	found := n.byPlace[place]
	if found == nil {
		found = &need{Deposit: git.Deposit{URL: part.URL}, path: part.Path, place: place}
		n.all, n.byPlace[place] = append(n.all, found), found
	}
	if !slices.ContainsFunc(found.Pins, func(pin git.DepositPin) bool { return pin.Commit == commit }) {
		holder, _ := git.From(part.Holder)
		found.Pins = append(found.Pins, git.DepositPin{Commit: commit, Holder: holder})
	}
	return found
}

func (n *needs) bazaarReasons() (reasons []refusal.Reason) {
	for _, path := range n.inBazaar {
		reasons = append(reasons, refusal.Reason{Subject: path, Problem: "it is left out, as a mirror holds no Bazaar branches", Next: "keep a copy of its branch with Breezy"})
	}
	return reasons
}

// warnOfOthers names the mirror's repositories that a repair has not looked at.
func (n *needs) warnOfOthers(w *workspace.Workspace, dir string) {
	others := slices.DeleteFunc(vault.Places(dir), func(place string) bool { return n.byPlace[place] != nil })
	if len(others) > 0 {
		w.Warn("not checked, as these revisions do not need them: " + refusal.List(others) +
			"\nto check those, name the revisions that do: git scmproj mirror --repair " + refusal.Word(dir) + " REV")
	}
}

func addOnce(list []string, items ...string) []string {
	return lookup.Distinct(append(list, items...), func(item string) string { return item })
}

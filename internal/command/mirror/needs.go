package mirror

import (
	"cmp"
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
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
	all []*need
	// inBazaar and unselected are the paths of the components that are left out.
	inBazaar, unselected []string
}

func (n *needs) addContents(ctx context.Context, contents *workspace.Contents) error {
	for _, p := range append([]*workspace.Pinned{nil}, contents.Components...) {
		part, project := contents.Part(p), contents.Root
		if _, isGit := git.From(part.Holder); !isGit {
			n.inBazaar = addOnce(n.inBazaar, part.Path)
			n.noteUnselected(p.Inner, contents)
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
		n.noteUnselected(project, contents)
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

func (n *needs) noteUnselected(project *workspace.Project, contents *workspace.Contents) {
	if project == nil {
		return
	}
	for _, c := range project.Components {
		if !c.Config.Skip && !slices.ContainsFunc(contents.Components, func(p *workspace.Pinned) bool { return p.Component == c }) {
			n.unselected = addOnce(n.unselected, c.Path)
		}
	}
}

func (n *needs) add(part *workspace.Part, commit vcs.Revision) *need {
	place := vault.PathOf(part.URL)
	i := slices.IndexFunc(n.all, func(other *need) bool { return other.place == place })
	if i < 0 {
		i, n.all = len(n.all), append(n.all, &need{Deposit: git.Deposit{URL: part.URL}, path: part.Path, place: place})
	}
	found := n.all[i]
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
	others := slices.DeleteFunc(vault.Places(dir), func(place string) bool {
		return slices.ContainsFunc(n.all, func(one *need) bool { return one.place == place })
	})
	if len(others) > 0 {
		w.Warn("not checked, as these revisions do not need them: " + refusal.List(others) +
			"\nto check those, name the revisions that do: git scmproj mirror --repair " + refusal.Word(dir) + " REV")
	}
}

func addOnce(list []string, items ...string) []string {
	for _, item := range items {
		if !slices.Contains(list, item) {
			list = append(list, item)
		}
	}
	return list
}

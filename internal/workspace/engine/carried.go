package engine

import (
	"bytes"
	"context"
	"errors"
	"path"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/patchfile"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/integrate"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/meta"
	"github.com/scmproj/git-scmproj/snapshot"
)

// putPatchesOn makes the wanted revision the one with the project's carried patches on top.
func (p *planner) putPatchesOn(ctx context.Context, n *node) error {
	t := n.tree
	if !n.Carries() || n.target.Stay && !t.fresh || n.target.Personal || n.WantedBy == workspace.ByLocal {
		return nil
	}
	// A tree with no pin stays where it is, which may be on patches already, or on the user's commits.
	base := workspace.WithoutPatches(ctx, t.repo, n.revision)
	if n.spec() == "" && n.revision == t.at.Revision && !t.fresh && !workspace.IsVendors(ctx, t.repo, base) {
		return nil
	}
	files, err := n.PatchFiles(ctx)
	if err != nil {
		return err
	}
	patches := workspace.PatchesIn(files)
	if was := p.pinBefore(ctx, n); was != "" && was != base && len(patches) > 0 && vcs.CarrierOf(t.repo) != nil {
		if t.hasRewrittenPatches(ctx) {
			return refusal.New("its commits are not those of its patch files", p.AdviseCarrying(n.Component)+"\nthen run this command again")
		}
		if patches, err = p.movePatches(ctx, n, files, was, base); err != nil {
			return err
		}
	}
	n.unpatched = base
	if n.revision, err = workspace.Carried(ctx, t.repo, base, patches); err != nil {
		return p.explainUnfit(n, err)
	}
	if len(patches) > 0 && n.revision != t.baseline.Revision {
		n.notes = append(n.notes, "carries "+refusal.Count(len(patches), "patch")+" on "+base.Short())
	} else if len(files) == 0 && t.hadPatches(ctx) {
		n.notes = append(n.notes, "carries nothing now, as "+n.Config.CarryPatches()+" holds no patch")
	}
	return nil
}

func (t *tree) hadPatches(ctx context.Context) bool {
	return workspace.WithoutPatches(ctx, t.repo, t.baseline.Revision) != t.baseline.Revision
}

// hasRewrittenPatches reports whether the user has amended a carried commit. On top of the old patch, theirs would conflict.
func (t *tree) hasRewrittenPatches(ctx context.Context) bool {
	if !t.hadPatches(ctx) || vcs.Reaches(ctx, t.repo, t.at.Revision, t.baseline.Revision) {
		return false
	}
	own, _ := t.repo.Unpublished(ctx, t.at.Revision)
	return own > 0
}

// pinBefore returns the old pin if the request itself changes the pin, and else "". Only then may the patch files change.
func (p *planner) pinBefore(ctx context.Context, n *node) vcs.Revision {
	if p.request.Root != nil || p.request.MovesToCopies {
		return ""
	}
	if n.target.Pin {
		return n.Pin
	}
	if data, isProposed := p.originals[path.Join(n.Project.Path, meta.SnapshotPath)]; isProposed && n.WantedBy == workspace.BySnapshot {
		pins, _ := snapshot.Parse(meta.SnapshotPath, data)
		return pins[n.Name]
	}
	if _, isProposed := p.originals[path.Join(n.Project.Path, n.Project.ConfigPath)]; isProposed && n.WantedBy == workspace.ByConfig {
		return workspace.WithoutPatches(ctx, n.tree.repo, n.tree.baseline.Revision)
	}
	return ""
}

// movePatches returns the patches as they fit onto base, and plans the change of their files.
func (p *planner) movePatches(ctx context.Context, n *node, files []workspace.PatchFile, was, base vcs.Revision) ([]patchfile.Patch, error) {
	repo, patches := n.tree.repo, workspace.PatchesIn(files)
	if _, err := repo.Resolve(ctx, string(was)); err != nil && !p.request.FetchesNothing() {
		// Without it, the patches have to apply as they are.
		_, _ = repo.Fetch(ctx, n.Source, string(was))
	}
	moved, err := p.joiner.MoveCarried(ctx, n.ID, repo, patches, was, base)
	if conflict, ok := errors.AsType[*integrate.CarryConflict](err); ok {
		return nil, p.explainCarryConflict(n, conflict, was, base)
	} else if err != nil {
		return nil, err
	}
	var kept []patchfile.Patch
	for _, file := range files {
		var text []byte
		isSame := true
		for _, patch := range file.Patches {
			now := moved[0]
			moved, isSame = moved[1:], isSame && bytes.Equal(now.Diff, patch.Diff)
			if now.Diff == nil {
				n.notes = append(n.notes, "drops "+path.Base(file.Path)+", as "+base.Short()+" has that: "+patch.Subject())
			} else {
				kept, text = append(kept, now), append(text, now.Text()...)
			}
		}
		if !isSame {
			n.patchFiles = append(n.patchFiles, NewFileChange(file.Path, file.InTree, text))
		}
		if !isSame && text != nil {
			n.notes = append(n.notes, "fits "+path.Base(file.Path)+" to "+base.Short())
		}
	}
	return kept, nil
}

func (p *planner) explainCarryConflict(n *node, conflict *integrate.CarryConflict, was, base vcs.Revision) error {
	word := p.PathWord(n.Path)
	next := "resolve it in a rebase: " + vcs.At(p.FromCwd(n.Path), "git rebase --autostash --onto "+base.Short()+" "+was.Short()) +
		"\nthen write the patches anew: git scmproj patch carry " + word
	if n.tree.place == "" || n.tree.baseline.Revision != conflict.Tip {
		next = "first get the patches as they are: git scmproj checkout " + word + "\n" + next
	}
	if !n.target.Pin {
		next += "\nand run this command again"
	}
	return refusal.New(conflict.Patch.File+" conflicts with "+base.Short()+" in "+refusal.List(conflict.Paths), next)
}

func (p *planner) explainUnfit(n *node, err error) error {
	unfit, ok := errors.AsType[*vcs.UnfitError](err)
	if !ok {
		return err
	}
	next := "correct or delete that file"
	if dir, _ := n.PatchDir(); n.tree.place != "" && p.request.Root == nil {
		patches := refusal.Word(relpath.Between(n.tree.repo.Dir(), relpath.OnDisk(n.Project.Dir, dir)))
		next += "\nor merge the patches in by hand: (cd " + p.shellPath(n) + " && git switch --detach " + unfit.Base.Short() + " && git am --3way --keep-cr " + patches + "/*.patch)" +
			"\nthen write them anew: git scmproj patch carry " + p.PathWord(n.Path)
	} else if p.request.Root != nil {
		next = "move only the root, with plain git; in place of a pull: " + vcs.At(p.FromCwd("."), "git pull --rebase") +
			"\nthen, for the way to fix the patch: git scmproj checkout"
	}
	if word := p.PathWord(n.Path); n.tree.place == "" {
		next += "\nor do without the patches here: git scmproj override " + word + " " + meta.CarryPatchesKey + "=none && git scmproj checkout"
	}
	return refusal.New(unfit.Error(), next)
}

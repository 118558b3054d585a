package versions

import (
	"bytes"
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/scmproj/git-scmproj/internal/deps/resolver"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/integrate"
	"github.com/scmproj/git-scmproj/meta"
	"github.com/scmproj/git-scmproj/snapshot"
)

// A pinCarrier puts the patches that a project has pinned on the versions that a plan chose. That comes before
// the engine's work, so that neither --keep-going nor a subset can let a pin through without them.
type pinCarrier struct {
	*Plan
	w    *engine.Writer
	pins snapshot.Pins
	// changesNeeds is set if a patch changes a manifest, which the solver read without it.
	changesNeeds bool
}

func (ch Chooser) carryPins(ctx context.Context, w *engine.Writer, plan *Plan) error {
	if !slices.ContainsFunc(plan.Packages, func(p resolver.Package) bool { return p.ToCarry != nil }) {
		return nil
	}
	survey, err := w.Load(ctx, workspace.Selection{})
	if err != nil {
		return err
	}
	carrier := &pinCarrier{Plan: plan, w: w, pins: maps.Clone(survey.Root.Pins)}
	if proposed := plan.Files[meta.SnapshotPath]; proposed != nil {
		if carrier.pins, err = snapshot.Parse(meta.SnapshotPath, proposed); err != nil {
			return err
		}
	}
	var reasons []refusal.Reason
	components := survey.ByID()
	for i := range plan.Packages {
		if p := &plan.Packages[i]; p.ToCarry != nil {
			if err := carrier.carry(ctx, components[w.ID.Child(p.Name)], p); err != nil {
				reasons = append(reasons, refusal.Because(p.Path, err))
			}
		}
	}
	if len(reasons) > 0 {
		return &refusal.Error{Summary: refusal.NothingChanged + refusal.Count(len(reasons), "pin") + " would lose patches", Reasons: reasons}
	}
	plan.Files[meta.SnapshotPath] = snapshot.Format(carrier.pins, survey.Root.Config.SnapshotStyle)
	if carrier.changesNeeds {
		if err := ch.solveAgain(ctx, w.Workspace, plan, carrier.pins); err != nil {
			return err
		}
	}
	if pins, err := snapshot.Parse(meta.SnapshotPath, plan.Files[meta.SnapshotPath]); err == nil && maps.Equal(pins, survey.Root.Pins) {
		delete(plan.Files, meta.SnapshotPath)
	}
	return nil
}

func (pc *pinCarrier) carry(ctx context.Context, c *workspace.Component, p *resolver.Package) error {
	version, split := p.VersionCommit, *p.ToCarry
	if c.Repo == nil && version == split.Base {
		return nil
	}
	toPut := "its pin has " + refusal.Count(len(split.Patches), "patch") + " to put on " + p.Version
	if c.Repo == nil {
		return refusal.New(toPut+", and it is not checked out", "first: git scmproj checkout "+pc.w.PathWord(c.Path))
	}
	if repo, isGit := git.From(c.Repo); isGit && repo.IsShallow() && version != split.Base {
		return refusal.New(toPut+", and it is a shallow clone", "get the rest of its history: "+vcs.Unshallow(pc.w.FromCwd(c.Path)))
	}
	joined, err := pc.fetch(ctx, c, p.URL, version)
	if err != nil {
		return err
	}
	if version != split.Base {
		carried, err := pc.Joiner.CarryPin(ctx, joined, c.Pin, split, version, p.Version)
		if err != nil {
			return pc.explain(ctx, c, p, err)
		}
		p.Revision, p.Patches, pc.pins[p.Name] = carried.Pin, carried.Patches, carried.Pin
	}
	for _, file := range resolver.ManifestPaths() {
		plain, _ := c.Repo.ReadFile(ctx, version, file)
		patched, _ := c.Repo.ReadFile(ctx, p.Revision, file)
		pc.changesNeeds = pc.changesNeeds || !bytes.Equal(plain, patched)
	}
	return nil
}

// fetch downloads the old pin, and the new version from url.
func (pc *pinCarrier) fetch(ctx context.Context, c *workspace.Component, url string, version vcs.Revision) (*integrate.Component, error) {
	joined, next := pc.w.ComponentToJoin(c), *c
	if err := joined.Fetch(ctx, c.Pin); err != nil {
		return nil, err
	}
	if c.Config.URL == c.Config.SharedURL && url != c.Config.URL {
		var err error
		if next.Source.URL, err = repourl.Resolve(c.Project.Origin, url); err != nil {
			return nil, err
		}
	}
	return joined, pc.w.ComponentToJoin(&next).Fetch(ctx, version)
}

// explain words a conflict. What settles it gets pinned, so it starts from the pin and not from commits on top.
func (pc *pinCarrier) explain(ctx context.Context, c *workspace.Component, p *resolver.Package, err error) error {
	dir := pc.w.FromCwd(c.Path)
	pinIt := "git scmproj snapshot " + refusal.Word(dir)
	goTo := func(rev vcs.Revision) string { return vcs.CommandIn(meta.Git, dir, "switch --detach "+rev.Short()) }
	advice := integrate.Advice{
		Clash: "its pinned patches conflict with " + p.Name + " " + p.Version, Dir: dir,
		Then: "then pin the result, and run this command again: " + pinIt + "\nor first unpin them: " + goTo(p.ToCarry.Base) + " && " + pinIt,
	}
	if conflict := integrate.AsConflict(err); conflict != nil {
		if at, _ := c.Repo.Position(ctx); at.Revision != c.Pin {
			advice.ByHand = goTo(c.Pin) + " && " + vcs.At(dir, conflict.ByHand)
		}
	}
	return advice.Explain(err)
}

// solveAgain solves the project as the plan leaves it, now that the manifests can be read with their patches.
func (ch Chooser) solveAgain(ctx context.Context, w *workspace.Workspace, plan *Plan, pins snapshot.Pins) error {
	again, err := Consult(ctx, ch, w, func(r *resolver.Resolver) (*resolver.Resolution, error) {
		onDisk := r.Root.Read
		r.Root.Pins, r.Root.Read = pins, func(ctx context.Context, file string) ([]byte, error) {
			if data, isPlanned := plan.Files[file]; isPlanned {
				return data, nil
			}
			return onDisk(ctx, file)
		}
		return r.Resolve(ctx, resolver.Request{OnConflict: ch.OnConflict})
	})
	if err != nil {
		return err
	}
	if slices.ContainsFunc(again.Packages, func(p resolver.Package) bool { return p.ToCarry != nil }) {
		return errors.New(refusal.NothingChanged + "what one dependency's patches require would move another that has patches")
	}
	maps.Copy(plan.Files, again.Files)
	for i, p := range again.Packages {
		again.Packages[i].ToCarry = plan.At(p.Path).ToCarry
	}
	plan.Packages, plan.Links = again.Packages, again.Links
	plan.Changes, plan.Touched = append(again.Changes, plan.Changes...), append(plan.Touched, again.Touched...)
	return nil
}

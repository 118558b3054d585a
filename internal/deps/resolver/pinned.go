package resolver

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/scmproj/git-scmproj/internal/deps/manifest"
	"github.com/scmproj/git-scmproj/internal/deps/mirrors"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/parallel"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/meta"
)

// An oldPin is what the project had pinned for a chosen package.
type oldPin struct {
	workspace.PatchedPin
	// version is the recorded one, as the repository offers it now.
	version offer
}

// splitPins finds the patches in the pins that the project has.
func (o *outcome) splitPins(ctx context.Context) {
	o.oldPins = map[*candidate]oldPin{}
	for i, old := range parallel.Map(o.Jobs, o.order, func(c *candidate) oldPin { return o.splitPin(ctx, c) }) {
		c := o.order[i]
		if o.oldPins[c] = old; c.pin != "" && len(old.Patches) > 0 {
			// Other tools' files are about versions, and must not change when a patch is pinned.
			c.contents.revision = old.Base
		}
	}
}

// splitPin takes a pin that cannot be read here to have no patches.
func (o *outcome) splitPin(ctx context.Context, c *candidate) oldPin {
	rec := c.of.record
	old := oldPin{PatchedPin: workspace.PatchedPin{Base: rec.pin}}
	if !rec.pin.IsGit() {
		return old
	}
	var repo *repository
	if old.version, repo = o.recordedOffer(ctx, c); old.version.commit == rec.pin {
		return old
	}
	version := workspace.Version{Label: rec.Resolved, Commit: old.version.commit}
	if old.version.isBranch {
		version.Branch = cmp.Or(old.version.sideBranch, repo.mirror.DefaultBranch())
	}
	var remote *workspace.PatchedPin
	if repo != nil {
		if split, err := workspace.SplitPin(ctx, repo.mirror.Provenance(), rec.pin, version); err == nil {
			remote, old.PatchedPin = &split, split
		}
	}
	// Only the checkout knows what the user did, and where a tag or branch was. Only the remote knows all that is new.
	if checkout, isGit := git.From(o.Root.Checkouts[rec.Name]); isGit && (remote == nil || len(remote.Patches) > 0 && !checkout.IsShallow()) {
		if isHere, _ := vcs.Has(ctx, checkout, version.Commit); !isHere {
			version.Commit = ""
		}
		if split, err := workspace.SplitPin(ctx, checkout, rec.pin, version); err == nil {
			if split.Base == old.Base {
				split.OtherTag = cmp.Or(old.OtherTag, split.OtherTag)
			}
			old.PatchedPin = split
		}
	}
	old.PatchedPin = o.splitByHistory(ctx, rec, old, repo)
	return old
}

// splitByHistory asks the project's history where the library's refs leave a doubt: whether a tag has moved back
// or there are patches, and what a version was whose tag is gone.
func (o *outcome) splitByHistory(ctx context.Context, rec *record, old oldPin, repo *repository) workspace.PatchedPin {
	isVersionGone := repo != nil && len(old.Patches) == 0 && old.OtherTag == "" && !old.version.isBranch && old.version.commit != old.Base
	if !old.AreUpstreams && !isVersionGone {
		return old.PatchedPin
	}
	switch first := o.firstPin(ctx, rec); {
	case first == rec.pin:
		return workspace.PatchedPin{Base: rec.pin}
	case first != "" && isVersionGone:
		if split, err := workspace.SplitPin(ctx, repo.mirror.Provenance(), rec.pin, workspace.Version{Commit: first}); err == nil && split.Base == first {
			return split
		}
	}
	return old.PatchedPin
}

// recordedOffer returns the version that project.cfg names, and its repository. Each is empty if out of reach.
func (o *outcome) recordedOffer(ctx context.Context, c *candidate) (offer, *repository) {
	rec := c.of.record
	isRecorded := func(other *candidate) bool { return rec.names(other.offer) && other.identity == o.identity(rec.URL) }
	old := offer{url: rec.URL, indexBranch: c.indexBranch}
	if at := slices.IndexFunc(c.of.candidates, isRecorded); at >= 0 {
		old = c.of.candidates[at].offer
	}
	at := place{old.url, old.indexBranch, o.age()}
	if o.isFrozen(c.of.name) || o.identity(old.url) != c.identity {
		at.age = mirrors.Cached
	}
	repo, err := o.repository(ctx, at)
	if err != nil {
		return offer{}, nil
	}
	if old.entry != nil {
		old.commit = repo.tags[old.ref]
	} else if listed := slices.IndexFunc(repo.offers, rec.names); old.ref == "" && listed >= 0 {
		old = repo.offers[listed]
	} else if ask, err := manifest.ParseAsk(rec.Resolved); old.ref == "" && err == nil && ask.Style == manifest.Revision {
		old = repo.at(ask.Ref)
	}
	return old, repo
}

// firstPin returns the pin that came into the project's history together with the recorded version, or "". That
// one was the version, wherever its tag is now, and patches came later.
func (o *outcome) firstPin(ctx context.Context, rec *record) vcs.Revision {
	const maxSearched = 50
	project, err := o.Remotes.Git.At(o.Root.Dir)
	if err != nil {
		return ""
	}
	head, _ := project.Position(ctx)
	at, pin := head.Revision, rec.pin
	for range maxSearched {
		commit, err := project.Introduced(ctx, at, meta.SnapshotPath, string(pin))
		if err != nil {
			return ""
		}
		parents, _ := project.Parents(ctx, commit.Revision)
		at = cmp.Or(parents...)
		data, _ := project.ReadFile(ctx, at, meta.ConfigPath)
		before, err := meta.Edit(meta.ConfigPath, data)
		if err != nil {
			return ""
		}
		earlier, _ := workspace.PinsAt(ctx, project, at)
		if before.Get(meta.ComponentSection(rec.Name), keyResolved) != rec.Resolved || earlier[rec.Name] == "" {
			return pin
		}
		pin = earlier[rec.Name]
	}
	return ""
}

// pinOf returns the pin for a chosen candidate. Patches stay pinned for as long as the commit under them does.
func (o *outcome) pinOf(c *candidate) vcs.Revision {
	if old := o.oldPins[c]; len(old.Patches) > 0 && old.Base == c.contents.revision {
		return c.of.record.pin
	}
	return c.contents.revision
}

// OffVersion words a pin that is another release than the one that project.cfg has for it.
func OffVersion(name, recorded, tag string) refusal.Reason {
	return refusal.Reason{
		Subject: name, Problem: "is recorded as " + recorded + ", and pinned at the tag " + tag,
		Next: "to pin the newest version that the manifests allow: git scmproj update " + refusal.Word(name),
	}
}

// offVersion returns the zero Reason unless the candidate keeps such a pin.
func (o *outcome) offVersion(c *candidate) refusal.Reason {
	// The checkout has the version's own tag where that was before it moved.
	if old := o.oldPins[c]; old.OtherTag != "" && old.OtherTag != old.version.ref && c.pin != "" {
		return OffVersion(c.of.name, c.label, old.OtherTag)
	}
	return refusal.Reason{}
}

// movedTag warns of a pin that is kept though its version's tag is elsewhere.
func (o *outcome) movedTag(c *candidate) []string {
	if off := o.offVersion(c); off.Problem != "" {
		return []string{off.Subject + " " + off.Problem + "\n" + off.Next}
	}
	old := o.oldPins[c]
	if now := old.version; c.pin != "" && now.commit != "" && now.commit != old.Base && !now.isBranch {
		return []string{fmt.Sprintf("%s keeps its pin %s, though the tag %s is at %s: one of the two has moved\nto take the tag: git scmproj update %s",
			c, c.pin.Short(), now.ref, now.commit.Short(), refusal.Word(c.of.name))}
	}
	return nil
}

package resolver

import (
	"cmp"
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/deps/manifest/mason"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/lookup"
	"github.com/scmproj/git-scmproj/internal/workspace/newtindex"
	"github.com/scmproj/git-scmproj/meta"
)

// A Disagreement is a package that the project's files have otherwise than its manifests ask.
type Disagreement struct {
	Name string `json:"name"`
	// Pinned is empty for a package that a resolve would add, and Wanted for one that it would drop.
	Pinned string `json:"pinned"`
	Wanted string `json:"wanted"`
	Text   string `json:"text"`
	// Next is set where a resolve does not mend it.
	Next string `json:"next,omitempty"`
}

// Check returns what a resolve would change in the meta files. Where the manifests have no solution, the error is a *Conflict.
func (r *Resolver) Check(ctx context.Context, onConflict meta.ConflictChoice) ([]Disagreement, error) {
	chosen, err := r.outcomeOf(ctx, Request{OnConflict: onConflict})
	if err != nil {
		return nil, err
	}
	files, err := chosen.files(ctx)
	if err != nil {
		return nil, err
	}
	found := chosen.disagreements()
	isListed := lookup.Keys(found, func(d Disagreement) string { return d.Name })
	// A project.cfg that cannot be edited is not rewritten either.
	own := chosen.project.own()
	editor, _ := meta.Edit(own.label, own.data)
	for _, c := range chosen.order {
		why := cmp.Or(chosen.offVersion(c), refusal.Reason{Problem: chosen.whyRewritten(c, files, editor)})
		if why.Problem != "" && !isListed[c.of.name] {
			found = append(found, Disagreement{Name: c.of.name, Pinned: c.label, Wanted: c.label, Text: why.Problem, Next: why.Next})
		}
	}
	return found, nil
}

// disagreements lists the packages that get another version or repository.
func (o *outcome) disagreements() []Disagreement {
	found := []Disagreement{}
	for _, change := range o.changes() {
		text := "is pinned at " + change.From + ", and would be at " + change.To
		if change.From == "" {
			text = "is required, and has no pin"
		} else if change.To == "" {
			text = "is pinned, and nothing requires it"
		}
		found = append(found, Disagreement{Name: change.Name, Pinned: change.From, Wanted: change.To, Text: text})
	}
	for _, c := range o.order {
		if rec := c.of.record; rec.pin != "" && rec.Resolved == c.label && o.identity(rec.URL) != c.identity {
			found = append(found, Disagreement{Name: c.of.name, Pinned: c.label, Wanted: c.label, Text: "is asked for from another repository: " + c.url})
		}
	}
	return found
}

// whyRewritten says what else changes for a candidate that keeps its version, if anything.
func (o *outcome) whyRewritten(c *candidate, files map[string][]byte, editor *meta.Editor) string {
	if _, isChanged := files[newtindex.Kept(c.of.name)]; isChanged {
		return newtindex.Kept(c.of.name) + ", which newt needs, is missing or out of date"
	}
	if locked := c.of.record.locked; locked.Name != "" && files[mason.LockPath] != nil && !o.lockChoice(c).IsCodeOf(locked) {
		return mason.LockPath + " has other code than the pin"
	}
	isOutdated := func(s meta.Setting) bool { return editor.Get(meta.ComponentSection(c.of.name), s.Key) != s.Value }
	if editor != nil && files[meta.ConfigPath] != nil && slices.ContainsFunc(o.settings(c, false), isOutdated) {
		return "project.cfg is out of date on what requires it"
	}
	return ""
}

package resolver

import (
	"context"
	"fmt"

	"github.com/scmproj/git-scmproj/internal/deps/manifest"
	"github.com/scmproj/git-scmproj/internal/deps/version"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

func (o *outcome) overruledLocks(ctx context.Context) (warnings []string) {
	for _, c := range o.order {
		warnings = append(warnings, o.overruledLock(ctx, c)...)
	}
	return warnings
}

// overruledLock warns where Mason.lock has code that the manifests allow, and that is not taken.
func (o *outcome) overruledLock(ctx context.Context, c *candidate) []string {
	rec, chosen := c.of.record, o.lockChoice(c)
	if rec.locked.Name == "" || c.of.isUpdating {
		return nil
	}
	if chosen.IsCodeOf(rec.locked) {
		return o.overruledSource(c)
	}
	if c.pin != "" && chosen.Revision != "" && rec.locked.Revision != "" {
		if checkout := o.Root.Checkouts[rec.Name]; checkout != nil {
			if vcs.Reaches(ctx, checkout, c.pin, vcs.Revision(rec.locked.Revision)) {
				return nil
			}
		}
		return []string{fmt.Sprintf("%s: %s was at %s, and goes back to its pin %s\nto move the pin: git scmproj update %s",
			rec.locked.At, c.of.name, vcs.Revision(rec.locked.Revision).Short(), c.pin.Short(), refusal.Word(c.of.name))}
	}
	// A version that was pinned is in the lock because we put it there.
	locked, _ := version.Parse(rec.locked.Version)
	isOurs := rec.pin != "" && locked.Equal(rec.version)
	if isOurs || !c.version.Known() || !version.SameMajor(c.version).Allows(locked) || rec.pin == "" && !rec.followsLock {
		return nil
	}
	if rec.pin == "" {
		return []string{fmt.Sprintf("%s: took %s, because %s is not on offer, or does not fit", rec.locked.At, c, locked)}
	}
	return []string{fmt.Sprintf("%s: %s was at %s, and goes back to %s\nto take that version: git scmproj get %s",
		rec.locked.At, c.of.name, locked, c.label, refusal.Word(c.of.name+"@"+locked.String()))}
}

// overruledSource warns where the first resolve takes the locked version from another repository, as mason would.
func (o *outcome) overruledSource(c *candidate) []string {
	rec := c.of.record
	if rec.pin != "" || !rec.followsLock || !c.version.Known() || rec.locked.Source == "" || o.identity(rec.locked.Source) == c.identity {
		return nil
	}
	return []string{fmt.Sprintf("%s: %s came from %s, and now comes from %s\nto keep that repository: git scmproj get %s --url %s",
		rec.locked.At, c, rec.locked.Source, c.url, refusal.Word(c.of.name+"@"+manifest.RevisionAsk("v"+c.label).Text), refusal.Word(rec.locked.Source))}
}

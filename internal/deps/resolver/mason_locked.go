package resolver

import (
	"cmp"
	"context"
	"fmt"

	"github.com/scmproj/git-scmproj/internal/deps/manifest"
	"github.com/scmproj/git-scmproj/internal/deps/manifest/mason"
	"github.com/scmproj/git-scmproj/internal/deps/version"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// readLocked adds to the records what Mason.lock says. Like newt's state, that counts only until there are pins.
func (r *Resolver) readLocked(ctx context.Context, p *project) error {
	if p.sheet(mason.Kind{}) == nil {
		return nil
	}
	counts := !p.hasPins()
	lock, err := r.readLock(ctx)
	if err != nil && counts {
		return err
	}
	if err != nil {
		// Only a command that would write over it has to refuse.
		return nil
	}
	for _, brick := range lock.Bricks {
		rec := p.record(brick.Name)
		rec.locked = brick
		if counts && !rec.isFromState {
			rec.followsLock = true
			if brick.Version != "" {
				rec.Resolved, rec.isFromState = brick.Version, true
			}
		}
	}
	return nil
}

// atLockedCommit puts the offer of a branch back at the commit that Mason.lock has for that branch.
func (s *session) atLockedCommit(ctx context.Context, p *pkg, repo *repository, o offer) offer {
	locked := p.record.locked
	if !p.record.followsLock || p.isUpdating || !o.isBranch || !isHex(locked.Revision) || s.identity(locked.Source) != o.identity {
		return o
	}
	if branch := repo.at(cmp.Or(locked.Branch, manifest.DefaultRef)); !branch.isBranch || branch.sideBranch != o.sideBranch {
		return o
	}
	found := repo.revision(ctx, locked.Revision)
	if o.commit = found.commit; found.problem != nil {
		o.problem = refusal.New(fmt.Sprintf("%s: %v", locked.At, found.problem),
			fmt.Sprintf("have that commit pushed, or take the table of %s out of %s to get the branch as it is now", vet.Quote(locked.Name), mason.LockPath))
	}
	return o
}

// isHeldByLock reports whether a candidate is the version that Mason.lock brought, though nobody asks for it.
func (c *candidate) isHeldByLock() bool {
	p := c.of
	isRecorded := c == p.installed || p.isUpdating && !p.isNamed && p.record.names(c.offer)
	return isRecorded && p.record.followsLock && c.version.Known() && !c.isAsked && !p.isOpen
}

// lockAsSource is what resolved-from says of a version that the lock holds. Without that record, the next
// resolve would go back to the highest version that is asked for.
func (c *candidate) lockAsSource() string {
	if c.isHeldByLock() {
		return mason.LockPath
	}
	return ""
}

// leaveLock lets the user's new word on a package beat the lock's.
func (p *project) leaveLock(name string) {
	if rec := p.records[manifest.Key(name)]; rec != nil {
		rec.followsLock = false
	}
}

func (o *outcome) overruledLocks(ctx context.Context) (warnings []string) {
	for _, c := range o.order {
		warnings = append(warnings, o.overruledLock(ctx, c)...)
	}
	return warnings
}

// lockChoice is as much of a candidate's table in Mason.lock as tells its code.
func (o *outcome) lockChoice(c *candidate) mason.Choice {
	chosen := mason.Choice{Locked: c.asLocked()}
	for _, e := range o.incoming[c.of] {
		chosen.AskedRevision = cmp.Or(chosen.AskedRevision, e.Ref)
	}
	return chosen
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
			if isAhead, _ := checkout.Contains(ctx, c.pin, vcs.Revision(rec.locked.Revision)); isAhead {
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

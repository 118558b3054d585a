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
	return c == c.of.installed && c.of.record.followsLock && c.version.Known() && !c.isAsked && !c.of.isOpen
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

func (o *outcome) overruledLocks() (warnings []string) {
	for _, c := range o.order {
		warnings = append(warnings, o.overruledLock(c)...)
	}
	return warnings
}

// overruledLock warns where Mason.lock has code that the manifests allow, and that is not taken.
func (o *outcome) overruledLock(c *candidate) []string {
	rec := c.of.record
	chosen := mason.Choice{Locked: c.asLocked()}
	for _, e := range o.incoming[c.of] {
		chosen.AskedRevision = cmp.Or(chosen.AskedRevision, e.Ref)
	}
	if rec.locked.Name == "" || c.of.isUpdating || chosen.IsCodeOf(rec.locked) {
		return nil
	}
	if c.pin != "" && chosen.Revision != "" && rec.locked.Revision != "" {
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

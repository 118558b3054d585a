package resolver

import (
	"cmp"
	"context"
	"fmt"

	"github.com/scmproj/git-scmproj/internal/deps/manifest"
	"github.com/scmproj/git-scmproj/internal/deps/manifest/mason"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/vet"
)

// readLocked adds to the records what Mason.lock says. Like newt's state, that counts only until there are pins.
func (r *Resolver) readLocked(ctx context.Context, p *project) error {
	if !p.has(mason.Kind{}) {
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
		rec := p.ensureRecord(brick.Name)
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

func (r *Resolver) readLock(ctx context.Context) (*mason.Lock, error) {
	data, err := r.Root.Read(ctx, mason.LockPath)
	if err != nil {
		return nil, err
	}
	return mason.ParseLock(r.Root.Label(mason.LockPath), data)
}

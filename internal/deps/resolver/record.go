package resolver

import (
	"cmp"
	"context"

	"github.com/scmproj/git-scmproj/internal/deps/manifest"
	"github.com/scmproj/git-scmproj/internal/deps/manifest/mason"
	"github.com/scmproj/git-scmproj/internal/deps/manifest/newt"
	"github.com/scmproj/git-scmproj/internal/deps/version"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/meta"
)

// The keys of a component that the resolver writes, beside url, path and submodules.
const (
	keyResolved       = "resolved"
	keyResolvedBranch = meta.ResolvedBranchKey
	keyRequiredBy     = "required-by"
	// keyResolvedFrom holds the root's alias, so that a new one can be told from one that moved.
	// It is Mason.lock for a version that only the lock asked for.
	keyResolvedFrom = "resolved-from"
	// keyGuessedPast lists the requirers whose upper bound a guess passed.
	keyGuessedPast = "guessed-past"
)

// A record is what the project's files say of a package from before.
type record struct {
	meta.Component
	version     version.Version
	pin         vcs.Revision
	guessedPast []string
	// isFromState is set when Resolved comes from newt's project.state or from Mason.lock.
	isFromState bool
	// locked is what Mason.lock says of the package. followsLock is set while that counts, and stays set
	// for a pinned version that only the lock asked for.
	locked      mason.Locked
	followsLock bool
}

func (r *Resolver) readRecords(ctx context.Context, p *project) error {
	records := map[string]*record{}
	for _, c := range p.config.Components {
		records[manifest.Key(c.Name)] = &record{
			Component: c, guessedPast: meta.SplitList(c.Variables[keyGuessedPast]), followsLock: c.Variables[keyResolvedFrom] == mason.LockPath,
		}
		if c.Resolved != "" {
			records[manifest.Key(c.Name)].pin = r.Root.Pins[c.Name]
		}
	}
	p.records = records
	state, err := r.readState(ctx, p)
	for name, installed := range state {
		rec := p.ensureRecord(name)
		rec.Resolved, rec.isFromState = installed, true
	}
	err = cmp.Or(err, r.readLocked(ctx, p))
	for _, rec := range records {
		rec.version, _ = version.Parse(rec.Resolved)
	}
	return err
}

// recordOf returns the record of a name, or an empty one that is not kept.
func (p *project) recordOf(name string) *record {
	if rec := p.records[manifest.Key(name)]; rec != nil {
		return rec
	}
	return &record{}
}

// ensureRecord returns the record of a name, which it starts if need be.
func (p *project) ensureRecord(name string) *record {
	key := manifest.Key(name)
	if p.records[key] == nil {
		p.records[key] = &record{}
	}
	return p.records[key]
}

// hasPins reports whether the snapshot pins any version.
func (p *project) hasPins() bool {
	for _, rec := range p.records {
		if rec.pin != "" {
			return true
		}
	}
	return false
}

// readState returns newt's own record, which counts only until there is a snapshot.
func (r *Resolver) readState(ctx context.Context, p *project) (newt.State, error) {
	if !p.has(newt.Kind{}) || p.hasPins() {
		return newt.State{}, nil
	}
	data, err := r.Root.Read(ctx, newt.StatePath)
	if err != nil {
		return nil, err
	}
	return newt.ParseState(r.Root.Label(newt.StatePath), data)
}

// isUsers reports whether the user, and not the resolver, wrote the component, with no version.
func (r *record) isUsers() bool { return r.Name != "" && r.Version == "" && len(r.RequiredBy) == 0 }

// isFixed reports whether the user says what the component follows, so that no version is chosen for it.
func (r *record) isFixed() bool {
	return r.isUsers() && (r.Branch != "" || r.Revision != "" || r.VCS == meta.Bazaar)
}

// names reports whether the record is about that version, whatever the repository.
func (r *record) names(o offer) bool {
	return r.Resolved == o.label || r.version.Known() && r.version.Equal(o.version)
}

// IsManaged reports whether the resolver chooses the revision of a component.
func IsManaged(c *meta.Component) bool {
	return !c.Personal && (c.Version != "" || c.Resolved != "" || len(c.RequiredBy) > 0)
}

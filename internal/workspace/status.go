package workspace

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/scmproj/git-scmproj/internal/sys/parallel"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/meta"
)

// A State says how a component stands to its wanted revision.
type State string

// The states.
const (
	StateOK        State = "ok"
	StateMissing   State = "missing"
	StateSkipped   State = "skipped"
	StateAhead     State = "ahead"
	StateBehind    State = "behind"
	StateDiverged  State = "diverged"
	StateUnfetched State = "unfetched"
	StateDropped   State = "dropped"
)

// A Status is the state of one component's tree.
type Status struct {
	// Component has an empty Config when the state is StateDropped.
	*Component
	State State
	At    vcs.Position
	// Ahead and Behind count commits against the wanted revision.
	Ahead, Behind int
	// CutOff is set if a shallow clone ends between the two, so that the state may not be StateDiverged after all.
	CutOff      bool
	Changes     []vcs.Change
	Unpublished int
	// NoRemote is set if the unpublished commits have nowhere to go.
	NoRemote bool
	// Underway names an unfinished merge, rebase or the like.
	Underway string
	// Stale is set when the wanted revision has changed since the tool last moved or recorded the tree.
	Stale bool
	// Moved is set when HEAD is no longer the baseline.
	Moved bool
	// Overridden is set when a snapshot records the component only if it is named.
	Overridden bool
	// Due lists, in words, what else a checkout would change.
	Due []string
	// Unadopted is set on a repository that no checkout has seen yet.
	Unadopted bool
	// StillAt is the old path of a component that has not moved to its new one.
	StillAt string
	// Patches counts the commits that the pin has on top of its version.
	Patches int
	// EditedCopies holds the paths of the component's copies that the user has changed.
	EditedCopies []string
}

// Settled reports whether the component is at its revision and clean, or takes no part.
func (s *Status) Settled() bool {
	return s.State == StateSkipped || s.State == StateOK && len(s.Changes) == 0 && len(s.Due) == 0
}

// Status looks at the trees of these components. It uses no network.
func (s *Survey) Status(ctx context.Context, components []*Component) ([]*Status, error) {
	statuses := make([]*Status, len(components))
	for i, c := range components {
		statuses[i] = &Status{Component: c}
	}
	return statuses, s.inspectAll(ctx, statuses)
}

// StatusOf is Status for the components that Select gives. With no words, dropped trees are among them.
func (s *Survey) StatusOf(ctx context.Context, words []string) ([]*Status, error) {
	components, err := s.Select(words)
	if err != nil {
		return nil, err
	}
	statuses, err := s.Status(ctx, components)
	if len(words) > 0 || err != nil {
		return statuses, err
	}
	dropped, err := s.dropped(ctx)
	statuses = append(statuses, dropped...)
	slices.SortStableFunc(statuses, func(a, b *Status) int { return relpath.Compare(a.Path, b.Path) })
	return statuses, err
}

func (s *Survey) inspectAll(ctx context.Context, statuses []*Status) error {
	err := parallel.Each(s.Workspace.DiskJobs(), statuses, func(status *Status) error {
		if ctx.Err() != nil {
			return nil
		}
		if err := s.inspect(ctx, status); err != nil {
			return fmt.Errorf("%s: %w", status.Path, err)
		}
		return nil
	})
	return cmp.Or(context.Cause(ctx), err)
}

func (s *Survey) inspect(ctx context.Context, status *Status) error {
	if status.Skipped {
		status.State = StateSkipped
	}
	if status.Repo == nil {
		status.State = cmp.Or(status.State, StateMissing)
		return s.findAtOldPath(ctx, status)
	}
	if err := status.readTree(ctx); err != nil || status.State != "" {
		return err
	}
	baseline, err := status.BaselineOf(ctx, status.Repo, status.Pin)
	if err != nil {
		return err
	}
	s.findDue(ctx, status, baseline.Baseline)
	status.Patches = len(status.SplitPin(ctx).Patches)
	return status.compare(ctx, baseline.Revision)
}

func (s *Status) readTree(ctx context.Context) (err error) {
	if s.At, err = s.Repo.Position(ctx); err != nil {
		return err
	}
	if s.Changes, err = s.Repo.Changes(ctx); err != nil {
		return err
	}
	s.Underway = s.Repo.Underway(ctx)
	if s.At.Revision != "" {
		s.Unpublished, err = s.Repo.Unpublished(ctx, s.At.Revision)
		s.NoRemote = s.Unpublished > 0 && s.Source.URL == "" && hasNoRemote(ctx, s.Repo)
	}
	return err
}

func (s *Status) compare(ctx context.Context, baseline vcs.Revision) error {
	head := s.At.Revision
	s.Moved = head != baseline
	carries := s.Carries() && s.WantedBy != ByLocal
	s.State = StateOK
	if s.Wanted == "" || s.Wanted == string(head) && !carries {
		return nil
	}
	wanted, err := s.Repo.Resolve(ctx, s.Wanted)
	if carries && err == nil {
		wanted = s.withCarried(ctx, wanted)
	}
	if errors.Is(err, vcs.ErrUnknownRevision) {
		s.State, s.Stale = StateUnfetched, true
		return nil
	}
	if err != nil || wanted == head {
		return err
	}
	behind, err := s.Repo.Log(ctx, wanted, head)
	if err != nil {
		return err
	}
	var ahead []vcs.Commit
	if head != "" {
		if ahead, err = s.Repo.Log(ctx, head, wanted); err != nil {
			return err
		}
	}
	s.Ahead, s.Behind = len(ahead), len(behind)
	switch {
	case s.Behind == 0:
		s.State = StateAhead
	case s.Ahead == 0:
		s.State = StateBehind
	default:
		s.State = StateDiverged
		s.CutOff = vcs.IsInDoubt(ctx, s.Repo, wanted, ahead[len(ahead)-1].Revision) || vcs.IsInDoubt(ctx, s.Repo, head, behind[len(behind)-1].Revision)
	}
	s.Stale, err = IsStale(ctx, s.Repo, head, wanted, baseline)
	return err
}

// withCarried returns the wanted revision with the carried patches, or what is checked out if they do not apply.
func (s *Status) withCarried(ctx context.Context, base vcs.Revision) vcs.Revision {
	patched, err := s.WithPatches(ctx, s.Repo, base)
	if err != nil {
		s.Due = append(s.Due, "its patches do not apply")
		return cmp.Or(s.At.Revision, base)
	}
	return patched
}

func hasNoRemote(ctx context.Context, repo vcs.Repository) bool {
	urls, err := repo.RemoteURLs(ctx)
	return err == nil && len(urls) == 0 && repo.Kind() == meta.Git
}

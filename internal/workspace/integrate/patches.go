package integrate

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

// A Stack is a dependency with patches on top, which is to get another version.
type Stack struct {
	Tip, Onto vcs.Revision
	// Given is what the patches were put on. Its commits are no patches, except for those in Pinned.
	Given vcs.Revision
	// Pinned are patches wherever else they are.
	Pinned []vcs.Revision
	Held   []HeldPatch
}

// A HeldPatch is one that the user has sent, or kept from someone else.
type HeldPatch struct {
	Name      string
	Base, Tip vcs.Revision
}

// A Sorting says which commits of a Stack are patches, and which of those the new version has. Lists are
// oldest first, and hold no merges.
type Sorting struct {
	Kept, Landed []vcs.Revision
	// Foreign are the library's own commits that the new version lacks: an older version's, or another branch's.
	Foreign []vcs.Revision
	// IsShared is set if others know a kept commit by its id.
	IsShared bool

	// line is all of Tip that Onto lacks.
	line []vcs.Descent
}

// A sorter holds the one rule for whose commits a dependency has. A commit is a patch if the library's branches
// and tags lack it. If they have it, it still is one if it is pinned as one, was made here, or is in a held patch.
type sorter struct {
	Stack
	repo    vcs.Repository
	history vcs.Provenance
	marks   vcs.Landmarks
	// held has the commits of each of Held.
	held [][]vcs.Revision
}

func newSorter(ctx context.Context, repo vcs.Repository, stack Stack) (s *sorter, err error) {
	s = &sorter{Stack: stack, repo: repo, history: vcs.ProvenanceOf(repo), held: make([][]vcs.Revision, len(stack.Held))}
	if s.marks, err = s.history.Landmarks(ctx); err != nil {
		return nil, err
	}
	for i, patch := range stack.Held {
		if vcs.Reaches(ctx, repo, patch.Tip, patch.Base) {
			if s.held[i], err = s.above(ctx, patch.Tip, patch.Base); err != nil {
				return nil, err
			}
		}
	}
	return s, nil
}

func (s *sorter) above(ctx context.Context, tip vcs.Revision, known ...vcs.Revision) ([]vcs.Revision, error) {
	line, err := s.history.Above(ctx, tip, known...)
	return workspace.WithoutMerges(line), err
}

func (s *sorter) isHeld(id vcs.Revision) bool {
	return slices.ContainsFunc(s.held, func(commits []vcs.Revision) bool { return slices.Contains(commits, id) })
}

func (s *sorter) isClaimed(id vcs.Revision) bool { return s.marks.MadeHere[id] || s.isHeld(id) }

// SortPatches applies the sorter's rule to a stack in a git repository. It uses no network.
func SortPatches(ctx context.Context, repo vcs.Repository, stack Stack) (sorted Sorting, err error) {
	s, err := newSorter(ctx, repo, stack)
	if err != nil {
		return sorted, err
	}
	patches, err := s.patches(ctx)
	if err != nil {
		return sorted, err
	}
	if sorted.line, err = s.history.Above(ctx, s.Tip, s.Onto); err != nil {
		return sorted, err
	}
	lacked := workspace.WithoutMerges(sorted.line)
	own := slices.DeleteFunc(slices.Clone(sorted.line), func(d vcs.Descent) bool { return !slices.Contains(patches, d.Revision) })
	sorted.Foreign = slices.DeleteFunc(slices.Clone(lacked), func(id vcs.Revision) bool { return slices.Contains(patches, id) })
	copied, err := s.findCopied(ctx, own)
	if err != nil {
		return sorted, err
	}
	merged := slices.DeleteFunc(slices.Clone(patches), func(id vcs.Revision) bool { return slices.Contains(lacked, id) })
	areReverted, err := s.areReverted(ctx, merged)
	if err != nil {
		return sorted, err
	}
	for _, id := range patches {
		if copied[id] || slices.Contains(merged, id) && !areReverted {
			sorted.Landed = append(sorted.Landed, id)
		} else {
			sorted.Kept = append(sorted.Kept, id)
		}
	}
	if len(sorted.Foreign) > 0 {
		released, err := s.releasedElsewhere(ctx, patches)
		sorted.Kept = append(released, sorted.Kept...)
		if err != nil {
			return sorted, err
		}
	}
	sorted.IsShared, err = s.isShared(ctx, sorted.Kept)
	return sorted, err
}

// patches lists the patches in Tip, whether or not Onto has them.
func (s *sorter) patches(ctx context.Context) ([]vcs.Revision, error) {
	library := append(workspace.LibraryTips(s.marks), s.Given, s.Onto)
	if s.Given == "" {
		// Another tool made the clone, so nothing says which tags it fetched.
		library = slices.AppendSeq(library, maps.Values(s.marks.Tags))
	}
	loose, err := s.above(ctx, s.Tip, library...)
	if err != nil {
		return nil, err
	}
	added, err := s.above(ctx, s.Tip, cmp.Or(s.Given, s.Onto))
	if err != nil {
		return nil, err
	}
	var patches []vcs.Revision
	for _, id := range s.Pinned {
		if isInTip, err := s.repo.Contains(ctx, s.Tip, id); err != nil {
			return nil, err
		} else if isInTip && !slices.Contains(added, id) {
			patches = append(patches, id)
		}
	}
	return append(patches, slices.DeleteFunc(added, func(id vcs.Revision) bool {
		return !s.isClaimed(id) && !slices.Contains(loose, id) && !slices.Contains(s.Pinned, id)
	})...), nil
}

// releasedElsewhere returns the commits of the held patches that Tip has only as the library's copies, as
// after a switch to a release branch, and that the new version lacks.
func (s *sorter) releasedElsewhere(ctx context.Context, patches []vcs.Revision) (commits []vcs.Revision, err error) {
	for i, patch := range s.Held {
		if len(s.held[i]) == 0 || slices.ContainsFunc(s.held[i], func(id vcs.Revision) bool { return slices.Contains(patches, id) }) {
			continue
		}
		inTip, tipErr := s.formIn(ctx, patch, s.Tip)
		inGiven, givenErr := s.formIn(ctx, patch, s.Given)
		inOnto, ontoErr := s.formIn(ctx, patch, s.Onto)
		if err := cmp.Or(tipErr, givenErr, ontoErr); err != nil {
			return nil, err
		}
		if inTip == "" || inGiven != "" || inOnto != "" {
			continue
		}
		if isCopied, err := s.hasCopyAmong(ctx, inTip, patch.Base, patches); err != nil {
			return nil, err
		} else if isCopied {
			continue
		}
		whole, err := s.above(ctx, inTip, patch.Base)
		commits = append(commits, whole...)
		if err != nil {
			return nil, err
		}
	}
	return commits, nil
}

// hasCopyAmong reports whether Tip has the changes from base to tip only thanks to the user's own commits.
func (s *sorter) hasCopyAmong(ctx context.Context, tip, base vcs.Revision, patches []vcs.Revision) (bool, error) {
	if len(patches) == 0 {
		return false, nil
	}
	under, err := s.history.Parents(ctx, patches[0])
	if len(under) == 0 || err != nil {
		return false, err
	}
	isUnder, err := s.repo.Landed(ctx, tip, base, under[0])
	return !isUnder, err
}

// formIn returns the tip of the patch, with its follow-ups or as it is held, whose changes rev has, or "".
func (s *sorter) formIn(ctx context.Context, patch HeldPatch, rev vcs.Revision) (vcs.Revision, error) {
	if isHere, err := vcs.Has(ctx, s.repo, rev); !isHere {
		return "", err
	}
	for _, tip := range append(slices.Clone(s.marks.Patches[vcs.PatchPrefix+patch.Name]), patch.Tip) {
		if !vcs.Reaches(ctx, s.repo, tip, patch.Tip) {
			continue
		}
		if landed, err := s.repo.Landed(ctx, tip, patch.Base, rev); landed || err != nil {
			return tip, err
		}
	}
	return "", nil
}

func (s *sorter) isShared(ctx context.Context, commits []vcs.Revision) (bool, error) {
	for _, id := range commits {
		if unpublished, err := s.repo.Unpublished(ctx, id); unpublished == 0 || s.isHeld(id) || err != nil {
			return err == nil, err
		}
	}
	return false, nil
}

// OwnPatchesIn lists, oldest first, the user's own patches at the top of a pin: those that they made, hold, or
// have carried to its version.
func OwnPatchesIn(ctx context.Context, repo vcs.Repository, pin vcs.Revision, held []HeldPatch) (patches []vcs.Revision, err error) {
	if isHere, err := vcs.Has(ctx, repo, pin); !isHere {
		return nil, err
	}
	s, err := newSorter(ctx, repo, Stack{Held: held})
	if err != nil {
		return nil, err
	}
	var carried []vcs.Revision
	for name, tip := range s.marks.Local {
		if strings.HasPrefix(name, vcs.PatchedPrefix) {
			commits, err := s.above(ctx, tip, workspace.LibraryTips(s.marks)...)
			carried = append(carried, commits...)
			if err != nil {
				return nil, err
			}
		}
	}
	seen := map[vcs.Revision]bool{}
	var descend func(id vcs.Revision) error
	descend = func(id vcs.Revision) error {
		if seen[id] || slices.Contains(s.marks.Releases, id) {
			return nil
		}
		seen[id] = true
		parents, err := s.history.Parents(ctx, id)
		if len(parents) < 2 && !s.isClaimed(id) && !slices.Contains(carried, id) {
			return err
		}
		for _, parent := range parents {
			if err := descend(parent); err != nil {
				return err
			}
		}
		if len(parents) == 1 {
			patches = append(patches, id)
		}
		return err
	}
	err = descend(pin)
	return patches, err
}

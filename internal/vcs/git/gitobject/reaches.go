package gitobject

import (
	"slices"
)

// longestWalk is about as many commits as can be read in the time that git takes to start.
const longestWalk = 150

// Reaches reports whether target is one of tips or an ancestor of one. It gives up, with an error,
// on a walk that git would finish sooner. The walk ends at the commits in shallow.
func (s *Store) Reaches(tips []ID, target ID, shallow map[ID]bool) (bool, error) {
	var front []Commit
	seen := map[ID]bool{}
	for next := tips; !slices.Contains(next, target); {
		for _, id := range next {
			if seen[id] {
				continue
			}
			seen[id] = true
			commit, err := s.Commit(id)
			if err != nil || len(seen) > longestWalk {
				return false, errUnsure
			}
			if commit.ID == target {
				return true, nil
			}
			if !shallow[commit.ID] {
				front = append(front, commit)
			}
		}
		if len(front) == 0 {
			return false, nil
		}
		newest := 0
		for i, commit := range front {
			if commit.Time > front[newest].Time {
				newest = i
			}
		}
		next = front[newest].Parents
		front = slices.Delete(front, newest, newest+1)
	}
	return true, nil
}

package gitobject

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/go-git/go-git/v5/plumbing"
)

// longestWalk is about as many commits as can be read in the time that git takes to start.
const longestWalk = 150

// A Commit is what a walk through history needs of one.
type Commit struct {
	ID, Tree ID
	Parents  []ID
	Time     int64
}

// Commit returns the commit that id names, through any tags. Another kind of object is ErrNotFound.
func (s *Store) Commit(id ID) (Commit, error) {
	const deepestTag = 16
	for range deepestTag {
		kind, data, err := s.Read(id)
		if err != nil {
			return Commit{}, err
		}
		header, _, _ := strings.Cut(string(data), "\n\n")
		if kind == plumbing.CommitObject {
			return parseCommit(id, header), nil
		}
		if kind != plumbing.TagObject {
			return Commit{}, ErrNotFound
		}
		first, _, _ := strings.Cut(header, "\n")
		id = ID(strings.TrimPrefix(first, "object "))
	}
	return Commit{}, errUnsure
}

func parseCommit(id ID, header string) Commit {
	commit := Commit{ID: id}
	for line := range strings.SplitSeq(header, "\n") {
		switch key, value, _ := strings.Cut(line, " "); key {
		case "tree":
			commit.Tree = ID(value)
		case "parent":
			commit.Parents = append(commit.Parents, ID(value))
		case "committer":
			when := strings.TrimSpace(value[strings.LastIndexByte(value, '>')+1:])
			seconds, _, _ := strings.Cut(when, " ")
			commit.Time, _ = strconv.ParseInt(seconds, 10, 64)
			return commit
		}
	}
	return commit
}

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

// IsSure reports whether err is no error, or an answer that git would give too.
func IsSure(err error) bool {
	return err == nil || errors.Is(err, ErrNotFound) || errors.Is(err, ErrTooLarge)
}

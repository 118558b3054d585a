package gitobject

import (
	"strconv"
	"strings"

	"github.com/go-git/go-git/v5/plumbing"
)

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
			if commit := parseCommit(id, header); commit.Tree.IsGit() {
				return commit, nil
			}
			break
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

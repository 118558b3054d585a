package wire

import (
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
)

// Where a remote or a bundle keeps branches, tags and records.
const (
	branchRefs = "refs/heads/"
	tagRefs    = "refs/tags/"
	recordRefs = "refs/scmproj/events/"
)

// A RefSet is branches and records, each by its short name.
type RefSet struct {
	Branches, Records map[string]vcs.Revision
}

func refSetOf(offered git.RemoteRefs) RefSet {
	return RefSet{Branches: offered.Below(branchRefs), Records: offered.Below(recordRefs)}
}

// fullNames returns the set by the names that a remote gives it.
func (s RefSet) fullNames() map[string]vcs.Revision { return s.below(branchRefs, recordRefs) }

// below returns the set by full names that start with these prefixes.
func (s RefSet) below(branches, records string) map[string]vcs.Revision {
	refs := map[string]vcs.Revision{}
	for name, id := range s.Branches {
		refs[branches+name] = id
	}
	for name, id := range s.Records {
		refs[records+name] = id
	}
	return refs
}

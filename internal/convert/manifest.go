package convert

import (
	"cmp"
	"strings"

	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/meta"
	"github.com/scmproj/git-scmproj/snapshot"
)

// TagPrefix starts a Branch that is known to be a tag.
const TagPrefix = "refs/tags/"

// BranchPrefix starts a Branch that must not be taken for a tag.
const BranchPrefix = "refs/heads/"

// SameBranch is the Branch that stands for the one that the project itself is on.
const SameBranch = "."

// A Manifest is what another tool's file says, in this tool's terms.
type Manifest struct {
	Entries   []Entry
	Omissions Omissions
	// IsPartial is set when a repository that it imports from was not at hand, and what that lists is left out.
	IsPartial bool
	// DisabledGroups holds the groups that west's group-filter turns off.
	DisabledGroups map[string]bool
	// WestCommands lists the files of west's extension commands in the manifest's own repository.
	WestCommands []string
}

// An Entry is a component and its pin, if it has one. Its positions are in the other tool's file.
type Entry struct {
	meta.Component
	Pin snapshot.Revision
	// ForeignName is what the other tool calls it, which a component cannot always be called.
	ForeignName string
	// IsAmbiguous is set if the remote has both a branch and a tag of the name in Branch, which is then a full ref.
	IsAmbiguous bool
	// OnlyHoldsManifest is set for the repository of a submanifest, which is read and is no part of the project.
	OnlyHoldsManifest bool
	// HasLocalRevision is set if a local manifest of repo's gives the revision, even one that is the same as everybody's.
	HasLocalRevision bool
	// ImportedFrom names the entries through which the manifest came to this one, the outermost first.
	ImportedFrom []string
	// Groups are all that repo has it in, such as "default" and "name:NAME". DefaultGroups, unless empty,
	// are those that its submanifest syncs when the user has chosen none.
	Groups, DefaultGroups []string
}

// NewEntry starts the entry that is defined at a position.
func NewEntry(name, path string, at meta.Position) Entry {
	return Entry{Component: meta.Component{Name: name, Path: path, At: at, PathAt: at, URLAt: at}, ForeignName: name}
}

// SetRevision makes a full commit id the pin, and any other revision the branch.
func (e *Entry) SetRevision(revision string) {
	if id := snapshot.Revision(strings.ToLower(revision)); id.IsGit() {
		e.Pin, e.Branch = id, ""
		return
	}
	e.Pin, e.Branch = "", strings.TrimPrefix(revision, BranchPrefix)
}

// Target is the one revision that a manifest gives for the entry, or "" for the remote's default.
func (e *Entry) Target() string { return cmp.Or(string(e.Pin), e.Revision, e.Branch) }

// Check refuses what would be refused in a stranger's project, at the manifest's own lines.
func Check(entries ...Entry) error {
	components := make([]meta.Component, len(entries))
	for i := range entries {
		components[i] = entries[i].Component
	}
	if len(entries) > meta.MaxComponents {
		return entries[meta.MaxComponents].At.Errorf("the manifest has more entries than the limit of %d", meta.MaxComponents)
	}
	seen := make(map[string]meta.Position, len(entries))
	for _, entry := range entries {
		if first, repeated := seen[entry.Name]; repeated {
			return entry.At.Errorf("the name %s is already taken at %s", vet.Quote(entry.Name), first)
		}
		seen[entry.Name] = entry.At
		review := entry.Review()
		if err := cmp.Or(vet.Argument("revision", string(entry.Pin)), vet.Argument(meta.ReviewKey, review.Server), vet.Argument(meta.DestBranchKey, review.Branch)); err != nil {
			return entry.At.Errorf("%v", err)
		}
	}
	return meta.CheckComponents(components)
}

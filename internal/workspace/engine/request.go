package engine

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/integrate"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
)

// A Request is one change to a workspace. The zero Request is a plain checkout.
type Request struct {
	Wording Wording
	workspace.Selection
	// Remember stores the Selection in the local file.
	Remember bool
	// Only, unless empty, limits the change to these components, skipped or not, and to their
	// subprojects'. It may name one that Files adds or drops.
	Only []workspace.ID
	// FilesOnly leaves every component alone.
	FilesOnly bool
	// Disown, with FilesOnly, makes every tree an ordinary repository that the tool knows nothing of.
	Disown bool
	// Mend makes each component self-contained, and not only those that are adopted or change their place.
	// A repository that the caller opened before may then be out of date.
	Mend bool

	Commits CommitPolicy
	// Joiner is the one that made Root or a Target, if any did, so that the components follow the pins
	// that it joined. Without one the engine makes its own.
	Joiner *integrate.Joiner
	// FollowTopic keeps a tree that has to move on the branch of the root's topic, or gives it the remote's.
	FollowTopic bool
	// TakesWork says that a new pin which is on no mainline is the work of the root's branch. The tree then ends on
	// the branch that such work is meant for.
	TakesWork bool
	// MovesToCopies says that Root and each Target's Revision are rewritten copies of the tree's commits. The originals
	// need no branch to keep them, and a tree that is detached stays so.
	MovesToCopies bool
	// Also holds commits to merge into the pins of components. The results are pinned.
	Also map[workspace.ID]vcs.Addition
	// Renews, if set, says of a component whether what a manifest imports from it is read at the tip of its branch.
	Renews func(workspace.ID) bool
	// Lend, if set, makes a component's repository in dir from one that is on this machine. With neither that
	// nor an error, the component is cloned.
	Lend func(ctx context.Context, c *workspace.Component, dir string, goal vcs.Goal) (vcs.Repository, error)
	// Force saves the user's files that stand in the way of a move, and then overwrites them.
	Force bool
	// KeepGoing applies what can be applied. Run then returns both a Result and an error.
	KeepGoing bool
	// DryRun makes every check and every join, and applies nothing. It clones nothing, and fetches only
	// with AsksRemotes, which is for a command that is about what the remotes have now.
	DryRun, AsksRemotes bool
	// Depth and Filter apply to new clones whose component does not set its own.
	Depth  int
	Filter string

	// Root, if set, moves the root too, to a revision that is here. Meta files are read as it has them.
	Root      *vcs.Goal
	RootBasis Basis
	// Files holds, by path from the root, the files to write; nil removes one. The plan is made from
	// meta files as they will be.
	Files map[string][]byte
	// Executable gives some of them a mode. The others keep theirs.
	Executable map[string]bool
	// SaveEdits lists the Files whose uncommitted edits the request does not carry over, so that they are
	// saved. Restaged holds what is staged of those whose entry in the index it replaces too.
	SaveEdits []string
	Restaged  map[string][]byte
	// Target, if set, is asked about each component that takes part, from several goroutines.
	Target func(*workspace.Component) Target
	// Before runs ahead of everything else, and After once the trees and files are in place.
	Before, After []journal.Stage
}

// FetchesNothing reports whether the request must make do with the commits that are here.
func (r *Request) FetchesNothing() bool { return r.DryRun && !r.AsksRemotes }

// is words what the request does, or in a dry run would.
func (r *Request) is() string {
	if r.DryRun {
		return "would be"
	}
	return "is"
}

// Wording fits the engine's refusals to the command that the user typed. It changes nothing else.
type Wording struct {
	Force ForceAdvice
	// Keep, if set, is the command that does the same but leaves alone a component with the user's commits.
	Keep string
	// FirstCheckout says that the components are new here, so they "cannot be checked out".
	FirstCheckout bool
	// TypedPath says that the user gave the component's path, and can give another.
	TypedPath bool
}

// A ForceAdvice is what a refusal offers for files that stand in the way.
type ForceAdvice uint8

// The kinds of ForceAdvice.
const (
	// NoForce is for a command that cannot overwrite them.
	NoForce ForceAdvice = iota
	// ForceAgain offers the same command with --force.
	ForceAgain
	// ForceCheckout offers checkout --force.
	ForceCheckout
)

// A CommitPolicy says what becomes of a component that holds commits of the user's and has to move.
type CommitPolicy uint8

// The policies.
const (
	// LeaveBehind keeps the commits on their branch, and goes to the revision.
	LeaveBehind CommitPolicy = iota
	// Keep leaves the component alone.
	Keep
	// Rebase replays the commits on the revision, and refuses if that would lose what a merge changed.
	Rebase
	// Integrate is Rebase for commits that are unpublished and hold no merge, and a merge otherwise.
	Integrate
)

// A Target overrides what the meta files say of one component. The zero Target changes nothing.
type Target struct {
	// Revision is an id, tag or other revision name to go to instead.
	Revision string
	// Tip asks the remote for the tip of the component's branch, and goes there.
	Tip bool
	// Stay leaves a tree that is present at its revision. Its path and origin still follow the files.
	Stay bool
	// Branch is the local branch to end on, made or moved if need be. The caller must keep any
	// commits that the branch had in Basis, and CommitPolicy does not apply.
	Branch string
	Basis  Basis
	// Pin records the revision in the snapshot of the component's project.
	Pin bool
	// Personal says that the revision is the user's own doing. The baseline stays, so their commits
	// stay theirs.
	Personal bool
	// Override, with Personal, keeps the revision out of the snapshot unless the user names the component.
	Override bool
}

package sequence

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/stop"
	"github.com/scmproj/git-scmproj/internal/workspace/topics"
)

// Options are the user's choices for Start.
type Options struct {
	Command stop.Command
	// Revisions are as typed. A rebase may have none.
	Revisions []string
	// Message and Mode are for a merge. Mode is vcs.AnyMode to go by the settings.
	Message string
	Mode    vcs.PullMode
	// Mainline is the parent, from 1, against which the change of a merge commit is taken.
	Mainline    int
	NotesOrigin bool
}

// A reader turns the user's words into an intent.
type reader struct {
	Options
	w       *workspace.Workspace
	root    *git.Repository
	request engine.Request
	intent  stop.Intent
}

func readIntent(ctx context.Context, w *workspace.Workspace, options Options, request engine.Request) (_ stop.Intent, err error) {
	r := &reader{Options: options, w: w, request: request, intent: stop.Intent{Command: options.Command, Project: w.RootPlace}}
	if r.root, err = topics.GitRoot(w, string(options.Command)); err != nil {
		return r.intent, err
	}
	if err := w.CheckRootAtRest(ctx); err != nil {
		return r.intent, err
	}
	if r.intent.Head, err = r.root.Position(ctx); err != nil {
		return r.intent, err
	}
	switch {
	case r.intent.Head.Revision == "":
		err = refusal.New("the root has no commit yet", "make one: git scmproj commit -m MESSAGE")
	case r.Command == stop.Rebase || r.Command == stop.Merge:
		err = r.readOther(ctx)
	default:
		err = r.readPicks(ctx)
	}
	return r.intent, err
}

// readOther finds what a rebase or a merge brings in.
func (r *reader) readOther(ctx context.Context) (err error) {
	intent, tracked := &r.intent, r.root.Tracked(ctx, r.intent.Head.Branch)
	mainline, _, _ := r.root.DefaultBranch(ctx)
	if len(r.Revisions) > 0 {
		intent.Name = r.Revisions[0]
	} else if intent.Name = r.usualUpstream(ctx, tracked, mainline); intent.Name == "" {
		return refusal.New("the root has no default branch to rebase on", "name one: git scmproj rebase BRANCH")
	}
	theirs, isRemote := r.root.SplitRemoteBranch(ctx, intent.Name)
	if isRemote && theirs.Branch != "HEAD" {
		intent.Other, err = r.fetch(ctx, theirs)
	}
	if intent.Other == "" && err == nil {
		intent.Other, err = topics.LookUpInRoot(ctx, r.w, intent.Name)
	}
	if err != nil {
		return err
	}
	if related, err := r.root.Related(ctx, intent.Head.Revision, intent.Other); err != nil || !related {
		return cmp.Or[error](err, refusal.New("the root shares no history with "+intent.Name, "check that you have named the right branch"))
	}
	if isRemote && theirs.Branch == intent.Head.Branch {
		if intent.Also, err = r.news(ctx); err != nil {
			return err
		}
	}
	if r.Command == stop.Rebase {
		if len(r.Revisions) == 0 || theirs == tracked {
			intent.Fork = r.root.ForkFrom(ctx, intent.Name, intent.Head.Revision)
		}
		return nil
	}
	merged := cmp.Or(theirs.Branch, intent.Name)
	intent.TakesWork = merged != mainline && merged != intent.Head.Branch
	if intent.TakesWork && r.w.Kind == workspace.Manifest {
		survey, err := r.w.Load(ctx, r.request.Selection)
		if err != nil {
			return err
		}
		intent.Also = topics.UnpinnedWork(ctx, survey, merged)
	}
	return r.readMerge(ctx, isRemote)
}

// usualUpstream is the branch's own, unless that is only where it is published: a topic then goes on the default branch.
func (r *reader) usualUpstream(ctx context.Context, tracked vcs.RemoteBranch, mainline string) string {
	branch := r.intent.Head.Branch
	if tracked.Remote != "" && (tracked.Branch != branch || branch == mainline) {
		return tracked.String()
	}
	if origin, _ := r.root.Origin(ctx); origin != "" && mainline != "" {
		return r.root.OriginName(ctx) + "/" + mainline
	}
	return mainline
}

// fetch returns "" if the remote gives no answer, and the branch as last seen then has to do.
func (r *reader) fetch(ctx context.Context, theirs vcs.RemoteBranch) (vcs.Revision, error) {
	tip, err := r.root.FetchBranch(ctx, theirs, r.request.DryRun)
	if _, unreached := errors.AsType[*vcs.NetworkError](err); !unreached {
		return tip, err
	}
	if !vcs.FailedAs(err, vcs.Offline) {
		r.w.Warn(theirs.String() + " is taken as it was last fetched: " + err.Error())
	}
	return "", nil
}

func (r *reader) news(ctx context.Context) (map[workspace.ID]vcs.Addition, error) {
	survey, _ := r.w.Load(ctx, r.request.Selection)
	news, err := topics.New(ctx, r.w, topics.Options{Selection: r.request.Selection}).News(ctx, survey, r.request.DryRun)
	if refused, isRefusal := errors.AsType[*refusal.Error](err); isRefusal {
		r.w.Warn(refused.Summary + ", so what is new there is left out\nto bring it in later: git scmproj pull")
		return nil, nil
	}
	return news, err
}

func (r *reader) readMerge(ctx context.Context, isRemote bool) error {
	intent := &r.intent
	mode, verifies, err := r.root.MergeSettings(ctx, intent.Head.Branch)
	if err != nil {
		return err
	}
	mode = cmp.Or(r.Mode, mode)
	intent.NoFastForward, intent.Message = mode == vcs.AlwaysMerge, cmp.Or(r.Message, r.mergeMessage(ctx, isRemote))
	if isMerged, err := r.root.Contains(ctx, intent.Head.Revision, intent.Other); isMerged || err != nil {
		return err
	}
	if isBehind, err := r.root.Contains(ctx, intent.Other, intent.Head.Revision); err != nil {
		return err
	} else if !isBehind && mode == vcs.FastForwardOnly {
		return refusal.New("the root has commits that "+intent.Name+" lacks, and only a fast-forward is allowed", "to merge all the same: git scmproj merge --ff "+refusal.Word(intent.Name))
	}
	if verifies {
		return r.root.VerifySignature(ctx, intent.Other)
	}
	return nil
}

func (r *reader) mergeMessage(ctx context.Context, isRemote bool) string {
	kind := "commit"
	if tip, _ := r.root.OwnBranch(ctx, r.intent.Name); tip != "" {
		kind = "branch"
	} else if isRemote {
		kind = "remote-tracking branch"
	}
	message := "Merge " + kind + " '" + r.intent.Name + "'"
	if branch := r.intent.Head.Branch; branch != "" && topics.New(ctx, r.w, topics.Options{}).Topic() != "" {
		message += " into " + branch
	}
	return message
}

// readPicks takes each word for a commit, or for a range A..B. A revert takes a range newest first.
func (r *reader) readPicks(ctx context.Context) error {
	r.intent.Name, r.intent.NotesOrigin, r.intent.TakesWork = strings.Join(r.Revisions, " "), r.NotesOrigin, true
	for _, word := range r.Revisions {
		commits, err := r.commitsOf(ctx, word)
		if err != nil {
			return err
		}
		if r.Command == stop.Revert {
			slices.Reverse(commits)
		}
		for _, commit := range commits {
			parent, err := r.parentOf(commit)
			if err != nil {
				return err
			}
			r.intent.Picks = append(r.intent.Picks, stop.Pick{Commit: commit.Revision, Parent: parent})
		}
	}
	return nil
}

func (r *reader) commitsOf(ctx context.Context, word string) ([]vcs.Descent, error) {
	from, to, isRange := strings.Cut(word, "..")
	if !isRange || strings.HasPrefix(word, ":/") {
		commit, err := topics.LookUpInRoot(ctx, r.w, word)
		if err != nil {
			return nil, err
		}
		parents, err := r.root.Parents(ctx, commit)
		return []vcs.Descent{{Revision: commit, Parents: parents}}, err
	}
	base, err := topics.LookUpInRoot(ctx, r.w, cmp.Or(from, "HEAD"))
	if err != nil {
		return nil, err
	}
	tip, err := topics.LookUpInRoot(ctx, r.w, cmp.Or(to, "HEAD"))
	if err != nil {
		return nil, err
	}
	line, err := r.root.Above(ctx, tip, base)
	if len(line) == 0 && err == nil {
		err = refusal.New("the root has no commit in "+word, "see what it has: "+r.w.GitInRoot("log --oneline --all --graph"))
	}
	return line, err
}

func (r *reader) parentOf(commit vcs.Descent) (vcs.Revision, error) {
	again := "git scmproj " + string(r.Command) + " --mainline 1 " + commit.Revision.Short()
	switch {
	case commit.IsMerge() && r.Mainline == 0:
		return "", refusal.New(commit.Revision.Short()+" is a merge, so it has a change against each parent", "to take all that it brought in: "+again)
	case r.Mainline > max(len(commit.Parents), 1):
		return "", refusal.New(commit.Revision.Short()+" has no parent "+strconv.Itoa(r.Mainline), "take the first: "+again)
	case len(commit.Parents) == 0:
		return "", nil
	}
	return commit.Parents[max(r.Mainline, 1)-1], nil
}

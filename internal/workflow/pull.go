package workflow

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/scmproj/git-scmproj/internal/engine"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// A PullReport says what Pull did.
type PullReport struct {
	*engine.Result
	// Upstream is empty for a root that has no remote.
	Upstream string `json:"upstream"`
	// Incoming lists the root's commits that were new here.
	Incoming []vcs.Commit `json:"incoming"`
	Joined   []JoinedPin  `json:"joined"`
}

// Pull brings the root's upstream in and checks out, as one change. request gives the selection and the
// flags; with engine.Keep, a pin that both sides moved stays the user's.
func Pull(ctx context.Context, w *engine.Workspace, request engine.Request) (*PullReport, error) {
	if err := checkRootAtRest(ctx, w); err != nil {
		return nil, err
	}
	// The pull may be what mends a broken file. If it is not, the engine says what is wrong.
	survey, _ := w.Load(ctx, request.Selection)
	keeper := newPinKeeper(w, survey, request.Commits == engine.Keep)
	report := &PullReport{Incoming: []vcs.Commit{}, Joined: []JoinedPin{}}
	up, err := fetchRoot(ctx, w, request.DryRun)
	var how engine.ActionKind
	if report.Upstream = up.Name; up.Tip != "" && err == nil {
		request.Root, how, err = pullRoot(ctx, w, keeper, up, report)
	}
	if request.Root != nil && up.AutoStash != nil && err == nil {
		request.Files, err = keeper.carryChanges(ctx, up.AutoStash, *request.Root)
	}
	if err != nil {
		return nil, rootRefusal(w, "nothing was changed: the root cannot be pulled", err)
	}
	var recovered map[engine.ID]engine.Target
	if survey != nil && request.Root == nil && !keeper.keepMine {
		recovered = keeper.recoverDropped(ctx, survey)
	}
	request.Command, request.ChooseBranch = "pull", FollowTopic(w, request.DryRun)
	request.Target = func(c *engine.Component) engine.Target {
		if target, isRecovered := recovered[c.ID]; isRecovered {
			return target
		}
		return engine.Target{Tip: followsRemote(ctx, c, keeper.today[c.ID])}
	}
	if report.Result, err = keeper.run(ctx, request); report.Result == nil {
		return nil, err
	}
	if i := slices.IndexFunc(report.Actions, func(action engine.Action) bool { return action.Path == "." }); i >= 0 {
		if report.Actions[i].Kind = how; len(request.Files) > 0 {
			report.Actions[i].Notes = []string{"merged your changes to " + refusal.List(slices.Sorted(maps.Keys(request.Files))) + " with what came in"}
		}
	}
	report.Joined = append(report.Joined, keeper.joined()...)
	return report, err
}

// followsRemote reports whether a component has no revision but a branch's tip. An override may name
// a branch that exists only in today's tree.
func followsRemote(ctx context.Context, c, today *engine.Component) bool {
	if c.Wanted != "" || !c.Config.LocalBranch {
		return c.Wanted == ""
	}
	if today == nil || today.Repo == nil {
		return false
	}
	_, err := today.Repo.Tip(ctx, c.Source)
	return err == nil
}

func checkRootAtRest(ctx context.Context, w *engine.Workspace) error {
	if w.Repo == nil {
		return nil
	}
	if operation := w.Repo.Underway(ctx); operation != "" {
		return refusal.New("nothing was changed: "+vcs.SayUnderway(operation)+" in the root", finishOrGiveUp(w, ".", w.Repo))
	}
	return nil
}

func finishOrGiveUp(w *engine.Workspace, path string, repo vcs.Repository) string {
	return vcs.FinishOrGiveUp(repo.Kind(), w.FromCwd(path))
}

// inDir returns a command line that runs command at a path from the root.
func inDir(w *engine.Workspace, path, command string) string {
	return vcs.InDir(w.FromCwd(path), command)
}

// rootRefusal gives err as the reason of the root, unless it lists reasons of its own.
func rootRefusal(w *engine.Workspace, summary string, err error) error {
	refused := &refusal.Error{Summary: summary, Reasons: []refusal.Reason{refusal.Because(".", err)}}
	if listing, ok := errors.AsType[*refusal.Error](err); ok && len(listing.Reasons) > 0 {
		return &refusal.Error{Summary: "nothing was changed: " + listing.Summary, Reasons: listing.Reasons, Next: listing.Next}
	}
	if vcs.FailedAs(err, vcs.Refused) {
		refused.Reasons[0].Next = "check the URL of the root's remote, and your access to it"
	}
	if w.ID != "" {
		refused.Next = "This is a subproject. To act on the whole workspace, add --top."
	}
	return refused
}

// fetchRoot downloads the root's upstream. A root with no remote has none.
func fetchRoot(ctx context.Context, w *engine.Workspace, dryRun bool) (vcs.Upstream, error) {
	if w.Repo == nil {
		return vcs.Upstream{}, nil
	}
	if urls, err := w.Repo.RemoteURLs(ctx); len(urls) == 0 {
		return vcs.Upstream{}, err
	}
	return w.Repo.FetchUpstream(ctx, dryRun)
}

// pullRoot works out where the root goes. That is nil if it stays.
func pullRoot(ctx context.Context, w *engine.Workspace, keeper *pinKeeper, up vcs.Upstream, report *PullReport) (*vcs.Goal, engine.ActionKind, error) {
	at, err := w.Repo.Position(ctx)
	if err != nil {
		return nil, "", err
	}
	incoming, err := w.Repo.Log(ctx, up.Tip, at.Revision)
	if err != nil {
		return nil, "", err
	}
	report.Incoming = append(report.Incoming, incoming...)
	if len(incoming) == 0 && (up.Fork == "" || up.Fork == up.Tip) {
		return nil, "", nil
	}
	goal := &vcs.Goal{Revision: up.Tip, Branch: at.Branch}
	if at.Revision == "" {
		return goal, engine.Moved, nil
	}
	warnOfRewrite(ctx, w, up)
	own, err := w.Repo.Log(ctx, at.Revision, up.Tip, up.Fork)
	if err != nil || len(own) == 0 && up.Mode != vcs.AlwaysMerge {
		return goal, engine.Moved, err
	}
	var rebased bool
	if goal.Revision, rebased, err = joinRoot(ctx, w, keeper, at.Revision, up, len(own)); rebased {
		return goal, engine.Rebased, err
	}
	return goal, engine.Merged, err
}

// warnOfRewrite names the commits that a forced push took off the upstream, as the root will lose them too.
func warnOfRewrite(ctx context.Context, w *engine.Workspace, up vcs.Upstream) {
	if lost, _ := engine.UserCommits(ctx, w.Repo, up.Fork, "", up.Tip); len(lost) > 0 {
		w.Warn(fmt.Sprintf("%s was rewritten, and the pull leaves out %s that it had, the newest %s %q",
			up.Name, refusal.Count(len(lost), "commit"), lost[0].Revision.Short(), lost[0].Subject))
	}
}

// joinRoot merges or rebases the root's own commits, of which there are count, away from the tree.
func joinRoot(ctx context.Context, w *engine.Workspace, keeper *pinKeeper, head vcs.Revision, up vcs.Upstream, count int) (vcs.Revision, bool, error) {
	if up.Mode == vcs.FastForwardOnly {
		return "", false, refusal.New(
			fmt.Sprintf("it has %s that %s lacks, and pull.ff allows only a fast-forward", refusal.Count(count, "commit"), up.Name),
			"to rebase or merge this once: git -c pull.ff=true -c pull.rebase=true scmproj pull")
	}
	if related, err := w.Repo.Related(ctx, head, up.Tip); err != nil || !related && up.Fork == "" {
		return "", false, errors.Join(err, refusal.New("it shares no history with "+up.Name, "check that the root's remote is the right one"))
	}
	join := vcs.Reconciliation{Tip: head, Other: up.Tip, Base: up.Fork, Rebase: up.Mode == vcs.ByRebase, Message: "Merge " + up.Name}
	join.NoFastForward = up.Mode == vcs.AlwaysMerge
	if up.Mode == vcs.AnyMode {
		unpublished, err := w.Repo.Unpublished(ctx, head)
		if err != nil {
			return "", false, err
		}
		join.Rebase = unpublished >= count
	}
	revision, rebased, err := keeper.reconcile(ctx, keeper.root, w.Repo, join)
	if conflict, ok := errors.AsType[*vcs.ConflictError](err); ok {
		return "", false, refusal.New("your commits conflict with "+up.Name+" in "+refusal.List(conflict.Paths),
			"settle it by hand: "+inDir(w, ".", conflict.ByHand)+"\nthen bring the components along: git scmproj pull")
	}
	return revision, rebased, err
}

package pull

import (
	"context"
	"errors"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/integrate"
	"github.com/scmproj/git-scmproj/internal/workspace/stop"
	"github.com/scmproj/git-scmproj/internal/workspace/topics"
)

// A Report says what a pull did to the root and the components.
type Report struct {
	*engine.Result
	// Upstream is empty for a root that has no remote.
	Upstream string `json:"upstream"`
	// Incoming lists the root's commits that were new here.
	Incoming []vcs.Commit          `json:"incoming"`
	Joined   []integrate.JoinedPin `json:"joined"`

	// unchanged is the workspace as it was and still is, or nil.
	unchanged *workspace.Survey
}

// A puller works out the joins of a pull that the engine does not make itself.
type puller struct {
	w      *engine.Writer
	joiner *integrate.Joiner
	// replays is set for --rebase. rebases is set once the root's commits have been rebased, or that was tried.
	replays, rebases bool
}

// moveAll brings the root's upstream in and checks out, as one change. request gives the selection and the
// flags; with engine.Keep, a pin that both sides moved stays the user's.
func moveAll(ctx context.Context, w *engine.Writer, asked vcs.Pull, request engine.Request) (*Report, error) {
	if err := w.CheckRootAtRest(ctx); err != nil {
		return nil, err
	}
	policy := integrate.JoinPins
	if request.Commits == engine.Keep {
		policy = integrate.KeepMyPins
	}
	request.Joiner = w.NewJoiner(request.Selection, policy)
	p := &puller{w: w, joiner: request.Joiner, replays: asked.Mode.Rebases()}
	if p.replays && policy == integrate.JoinPins {
		p.joiner.Replaying()
		request.Commits = engine.Rebase
	}
	report := &Report{Incoming: []vcs.Commit{}}
	asked.Peek = request.DryRun
	// The pull may be what mends a broken file. If it is not, the engine says what is wrong.
	loaded := sync.OnceValue(func() *workspace.Survey {
		survey, _ := w.Load(ctx, request.Selection)
		return survey
	})
	go loaded()
	up, at, err := fetchRoot(ctx, w.Workspace, asked)
	survey := loaded()
	request.RootBasis.At = at
	var how engine.ActionKind
	if report.Upstream = up.Name; up.Tip != "" && err == nil {
		request.Root, how, err = p.pullRoot(ctx, at, up, report)
	}
	if request.Root != nil && up.AutoStash != nil && err == nil {
		err = p.carryChanges(ctx, up.AutoStash, &request)
	}
	if err == nil && up.Branch == at.Branch && policy == integrate.JoinPins {
		request.Also, err = topics.New(ctx, w.Workspace, topics.Options{Selection: request.Selection}).News(ctx, survey, request.DryRun)
	}
	if err != nil {
		return nil, p.offerToStop(ctx, up, workspace.RootRefusal(w.Workspace, refusal.NothingChanged+"the root cannot be pulled", err))
	}
	if !request.DryRun {
		topics.New(ctx, w.Workspace, topics.Options{Selection: request.Selection, FetchesNothing: request.FetchesNothing()}).NoticeSubmitted(ctx, survey)
	}
	var recovered map[workspace.ID]engine.Target
	if survey != nil && request.Root == nil && policy == integrate.JoinPins {
		recovered = p.recoverDropped(ctx, survey)
	}
	current := survey.ByID()
	request.Renews = func(workspace.ID) bool { return true }
	request.Target = func(c *workspace.Component) engine.Target {
		if target, isRecovered := recovered[c.ID]; isRecovered {
			return target
		}
		return engine.Target{Tip: workspace.FollowsRemote(ctx, c, current[c.ID])}
	}
	if report.Result, err = w.Run(ctx, request); report.Result == nil {
		return nil, p.offerToStop(ctx, up, err)
	}
	report.noteRoot(w.RepoPath, how, request.Files)
	if report.Joined = p.joiner.Joined(); len(report.Actions)+len(report.Files) == 0 {
		report.unchanged = survey
	}
	return report, err
}

// noteRoot says how the root moved, and which of the user's changes were merged.
func (r *Report) noteRoot(path string, how engine.ActionKind, files map[string][]byte) {
	if i := slices.IndexFunc(r.Actions, func(action engine.Action) bool { return action.Path == path }); i >= 0 {
		if r.Actions[i].Kind = how; len(files) > 0 {
			merged := "merged your changes to " + refusal.List(slices.Sorted(maps.Keys(files))) + " with what came in"
			r.Actions[i].Notes = append(r.Actions[i].Notes, merged)
		}
	}
}

// offerToStop adds to the refusal of a conflict the command that does the same, and stops there.
func (p *puller) offerToStop(ctx context.Context, up vcs.Upstream, err error) error {
	refused, isRefusal := errors.AsType[*refusal.Error](err)
	root, isGit := git.From(p.w.Repo)
	if !isRefusal || !isGit || up.Tip == "" || !p.joiner.MetConflict() {
		return err
	}
	command, name := stop.Merge, up.Name
	if p.replays || p.rebases {
		command = stop.Rebase
	}
	if _, hasName := root.SplitRemoteBranch(ctx, name); !hasName {
		name = up.Tip.Short()
	}
	refused.Next = strings.TrimSpace("To stop at the conflict, with markers in the files: git scmproj " + string(command) + " " + refusal.Word(name) + "\n" + refused.Next)
	return err
}

package publish

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"sync"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/proposal"
	"github.com/scmproj/git-scmproj/internal/workspace/topics"
)

// Options are the user's choices for Run.
type Options struct {
	workspace.Selection
	Lease, DryRun bool
	// Recheck also asks about the pins that the root's remote has already.
	Recheck bool
	// Tags also pushes the root's tags, and those that go with them in the components.
	Tags bool
	// Remote, if set, gets every push.
	Remote string
	// Proposed decides of these repositories whether they are pushed.
	Proposed map[workspace.ID]proposal.Push
	// Typed, if set, is the command to advise for a second try, in place of publish and its --remote.
	Typed string
}

// A Report says what the remotes have, and what was pushed, in that order.
type Report struct {
	DryRun      bool                   `json:"dryRun"`
	Pins        []*AskedPin            `json:"pins"`
	Pushes      []Push                 `json:"pushes"`
	DroppedPins []workspace.DroppedPin `json:"droppedPins,omitempty"`
	// Branches lists the components that were first put on another branch.
	Branches []*topics.Placement `json:"branches,omitempty"`
	// Uploads lists the files in git-lfs that were sent for a commit that was there without them.
	Uploads []Upload `json:"uploads,omitempty"`
	// Topic is the one that the changes were uploaded under.
	Topic string `json:"topic,omitempty"`
	// Rewritten lists the repositories whose commits were first copied, for want of a Change-Id there or below.
	Rewritten []Rewritten `json:"rewritten,omitempty"`
	// KeptTags lists the tags that stay on this machine.
	KeptTags []KeptTag `json:"keptTags,omitempty"`
}

// A Push is one branch or tag that was pushed.
type Push struct {
	Path     string       `json:"path"`
	Branch   string       `json:"branch"`
	Revision vcs.Revision `json:"revision"`
	To       string       `json:"to"`
	UpToDate bool         `json:"upToDate"`
	// Tag is set in place of Branch.
	Tag string `json:"tag,omitempty"`
	// Review is set for an upload to Gerrit. Branch is then the one that the changes are for.
	Review bool `json:"review,omitempty"`
	// Said is what the server had to say.
	Said string `json:"said,omitempty"`
	// URL and Target are the repository and the branch that got it.
	URL, Target string `json:"-"`
}

type publisher struct {
	pinAsker
	Options
	survey *workspace.Survey
	report *Report
	// writer records the pushes. A check has none.
	writer *engine.Writer
	guide  *topics.Guide
	// uploadOptions go with each upload to Gerrit.
	uploadOptions []string
	// turns holds a lock for each repository that is pushed to.
	turns sync.Map
}

// A branchPush is a branch to push, and what came of that. pin is nil for the root.
type branchPush struct {
	path string
	repo vcs.Repository
	to   vcs.Destination
	pin  *AskedPin
	// tag, if set, is pushed in place of a branch, and object is what its ref holds.
	tag    string
	object vcs.Revision
	// first, unless nil, puts the tree on the branch to push.
	first *topics.Placement
	// missing holds the LFS files to upload first.
	missing []git.LFSFile
	// isFilesOnly is set for a pin that needs no more than that.
	isFilesOnly bool
	// newRemote is the URL of the named remote, if the repository has yet to get that.
	newRemote string
	// isFork is set for a push to another repository than the project's own, and forkWillDo if the pin need be nowhere else.
	isFork, forkWillDo bool
	// isOptional is set for a push whose failure holds nothing back.
	isOptional bool
	// isUpload is set for a push to Gerrit's refs/for.
	isUpload bool
	// barred, if set, is why it must not be made. That holds back the projects above, and no other push.
	barred error
	// pushed is nil until the server has taken the branch.
	pushed *vcs.Pushed
	err    error
}

func newPublisher(ctx context.Context, w *workspace.Workspace, selection workspace.Selection) (*publisher, error) {
	survey, err := w.Load(ctx, selection)
	if err != nil {
		return nil, err
	}
	report := &Report{Pins: []*AskedPin{}, Pushes: []Push{}}
	report.DroppedPins, err = workspace.DroppedPins(ctx, w, survey)
	guide := topics.New(ctx, w, topics.Options{Selection: selection})
	return &publisher{pinAsker: pinAsker{w: w, revisions: survey.RevisionReader(selection)}, survey: survey, report: report, guide: guide}, err
}

// Run pushes each component that holds an unpublished pin, innermost first, and then the root. No
// project is pushed before its remotes have all of its pins. With an error, the report says what was pushed.
func Run(ctx context.Context, w *engine.Writer, options Options) (*Report, error) {
	p, err := newPusher(ctx, w, options)
	if err != nil {
		return nil, err
	}
	defer p.revisions.Close()
	if options.Tags {
		return p.runWithTags(ctx)
	}
	return p.pushBranches(ctx)
}

// newPusher is newPublisher for a command that pushes.
func newPusher(ctx context.Context, w *engine.Writer, options Options) (*publisher, error) {
	p, err := newPublisher(ctx, w.Workspace, options.Selection)
	if err != nil {
		return nil, err
	}
	p.writer, p.Options, p.report.DryRun = w, options, options.DryRun
	p.guide = topics.New(ctx, w.Workspace, topics.Options{Selection: options.Selection, AskDefault: true, DryRun: options.DryRun})
	return p, nil
}

func (p *publisher) pushBranches(ctx context.Context) (*Report, error) {
	w := p.writer
	root, err := p.planRoot(ctx)
	var revision vcs.Revision
	if err == nil && root != nil {
		if revision = root.to.Tip; !root.isFork && root.barred == nil {
			root.missing, err = p.filesToSend(ctx, w.RepoPath, root.repo, root.to)
		}
		err = cmp.Or(err, p.checkRootSubmodules(ctx, root))
	}
	if err == nil && root == nil && w.Repo != nil {
		at, _ := w.Repo.Position(ctx)
		revision = at.Revision
	}
	if err != nil {
		return p.report, workspace.RootRefusal(w.Workspace, "nothing was pushed", err)
	}
	if err := p.askAboutChanged(ctx, root, revision); err != nil {
		return nil, err
	}
	pushes, err := p.planPushes(ctx)
	if err != nil {
		return p.report, err
	}
	trustForks(pushes, root, p.Remote)
	if err := p.changeBranches(ctx, pushes, root); err != nil {
		return p.report, err
	}
	if err := p.pushAll(ctx, pushes, root); err != nil {
		return p.report, err
	}
	p.warnOfEarlier(ctx)
	return p.report, nil
}

// planRoot returns nil for a root that is no repository.
func (p *publisher) planRoot(ctx context.Context) (*branchPush, error) {
	repo := p.w.Repo
	if repo == nil {
		return nil, nil
	}
	at, err := repo.Position(ctx)
	if err != nil {
		return nil, err
	}
	if at.Revision == "" {
		return nil, refusal.New("it has no commit yet", "make one: git scmproj commit -m MESSAGE")
	}
	if p.w.Kind == workspace.Manifest && p.guide.Topic() == "" {
		// Few who work on its components may push to a manifest's repository.
		if unpublished, err := repo.Unpublished(ctx, at.Revision); unpublished == 0 {
			return nil, err
		}
	}
	s := &branchPush{path: p.w.RepoPath, repo: repo}
	if p.isRootUnderReview() {
		return p.barRoot(ctx, s, at.Revision)
	}
	if self := p.guide.Subproject(); self != nil {
		err = p.route(ctx, s, self, at.Revision)
	} else {
		err = p.routeRoot(ctx, s, at.Revision)
	}
	if errors.Is(err, vcs.ErrNoBranch) || err == nil && s.first == nil && s.to.Branch != at.Branch {
		return nil, refusal.New("it is on no branch", "start one here: git scmproj switch -c BRANCH")
	}
	return s, err
}

// planPushes refuses, before anything is pushed, the pins that a push would not publish.
func (p *publisher) planPushes(ctx context.Context) ([]*branchPush, error) {
	var pushes []*branchPush
	var reasons []refusal.Reason
	for _, pin := range p.report.Pins {
		s := &branchPush{path: pin.Path, repo: pin.repo, pin: pin, missing: pin.missing, isFilesOnly: pin.lacksOnlyFiles(), err: explainRemoteFailure(pin.err)}
		proposed, isDecided := p.Proposed[pin.component.ID]
		isProposed := proposed.IsNeeded
		if isDecided && !isProposed && len(pin.missing) == 0 {
			continue
		}
		if pin.State == Unpublished || pin.State == Published && isProposed {
			if s.isFilesOnly = s.isFilesOnly && !isProposed; pin.State == Unpublished {
				s.err = p.whyNotPushable(ctx, pin)
			}
			if s.err == nil && !s.isFilesOnly {
				s.err = p.routePin(ctx, s)
			}
			if pin.isProject || vcs.HoldsPatches(s.to.Branch) {
				// After the pin come pins that nobody has checked, or the commits that the user has kept back from a patch.
				s.to.Tip = pin.Pin
			}
			pushes = append(pushes, s)
		} else if merged := p.planMerged(ctx, pin); merged != nil {
			pushes = append(pushes, merged)
		}
		if s.err = cmp.Or(s.err, p.checkEarlierGitlinks(ctx, pin)); s.err != nil {
			reasons = append(reasons, refusal.Because(pin.Path, s.err))
		}
	}
	if len(reasons) > 0 {
		return nil, &refusal.Error{Summary: "nothing was pushed: " + refusal.Count(len(reasons), "pin") + " cannot be published", Reasons: reasons}
	}
	return pushes, nil
}

// pushAll pushes the deepest level first, and holds back each project with a failure below it.
func (p *publisher) pushAll(ctx context.Context, pushes []*branchPush, root *branchPush) error {
	var failed []*branchPush
	// Outer pins come first in the list.
	for len(pushes) > 0 {
		depth := pushes[len(pushes)-1].pin.depth
		start := slices.IndexFunc(pushes, func(s *branchPush) bool { return s.pin.depth == depth })
		level := slices.DeleteFunc(slices.Clone(pushes[start:]), func(s *branchPush) bool {
			return slices.ContainsFunc(failed, func(inner *branchPush) bool { return inner.pin.component.ID.Within(s.pin.component.ID) })
		})
		pushes = pushes[:start]
		workspace.AskRemotes(ctx, p.w, level, func(s *branchPush) string { return s.path }, func(s *branchPush) bool { return p.push(ctx, s) })
		for _, s := range level {
			if p.recordPush(s); s.err != nil && s.isOptional {
				p.warnOfUnmerged(s)
			} else if s.err != nil {
				failed = append(failed, s)
			}
		}
	}
	if len(failed) == 0 && root != nil {
		if root.pushed == nil && !p.push(ctx, root) {
			failed = append(failed, root)
		}
		p.recordPush(root)
	}
	return p.refuseAfterFailure(failed)
}

// push pushes a branch, and makes sure that the project's URL then has the pin.
func (p *publisher) push(ctx context.Context, s *branchPush) bool {
	if s.err = s.barred; s.err != nil {
		return false
	}
	if s.isUpload {
		return p.upload(ctx, s)
	}
	if s.isFork {
		s.missing, s.err = p.filesToSend(ctx, s.path, s.repo, s.to)
	}
	if s.err = cmp.Or(s.err, p.sendMissing(ctx, s)); s.err != nil {
		return false
	}
	if s.isFilesOnly {
		return p.DryRun || p.confirm(ctx, s)
	}
	s.to.DryRun, s.to.WithoutTags = p.DryRun, p.Tags || p.hasBrokenCommits(ctx, s)
	pushed, err := p.send(ctx, s)
	if err != nil {
		s.err = p.explainPush(s, err)
		return false
	}
	if s.pushed = &pushed; s.pin == nil || s.tag != "" && s.pin.State == Published {
		return true
	}
	if s.forkWillDo && s.pin.State == Unpublished {
		s.pin.State = Forked
		return true
	}
	if url, _ := p.pushURL(ctx, s.pin.component); p.DryRun && s.to.URL != url && !repourl.Same(s.to.URL, s.pin.component.Source.URL) {
		p.w.Warn(s.path + ": its push goes to " + s.to.URL + "\nthe projects above are held back unless " + s.pin.component.Source.URL + " then has the pin")
	}
	return p.DryRun || p.isProven(ctx, s) || p.confirm(ctx, s)
}

// isProven reports whether the project's URL itself took the push, and then notes what that has now. Files in
// git-lfs may have gone to another server, so they are asked for again.
func (p *publisher) isProven(ctx context.Context, s *branchPush) bool {
	repo, isGit := git.From(s.repo)
	if !isGit || len(s.missing) > 0 || s.pin.ownName != "" || !s.pushed.IsAsAsked || !repo.PushesOnlyTo(ctx, s.to, s.pin.component.Source.URL) {
		return false
	}
	for _, revision := range append(slices.Collect(maps.Keys(s.pin.earlier)), s.pin.Pin) {
		if isSent, _ := repo.Contains(ctx, s.to.Tip, revision); isSent {
			s.pin.answer.Reached[revision] = true
		}
	}
	if s.pin.answer.Reached[s.pin.Pin] {
		s.pin.State = Published
	}
	return s.pin.State == Published
}

// send makes the push. Two components of one repository take turns, as they may be for one branch.
func (p *publisher) send(ctx context.Context, s *branchPush) (vcs.Pushed, error) {
	stored, _ := p.turns.LoadOrStore(repourl.Identity(s.to.URL), &sync.Mutex{})
	turn, _ := stored.(*sync.Mutex)
	turn.Lock()
	defer turn.Unlock()
	if repo, isGit := git.From(s.repo); isGit && s.tag != "" {
		return repo.SendTag(ctx, s.to, s.tag, s.object)
	}
	id := p.w.ID
	if s.pin != nil {
		id = s.pin.component.ID
	}
	pushed, err := vcs.PublisherOf(s.repo).Push(ctx, s.to, p.Lease)
	if rejected, ok := errors.AsType[*vcs.RejectedError](err); ok && rejected.Behind && p.Proposed[id].Replaces != "" {
		to := s.to
		to.Replaces = p.Proposed[id].Replaces
		return vcs.PublisherOf(s.repo).Push(ctx, to, false)
	}
	return pushed, err
}

// again returns the command for a second try. Without the user's flags it would make other pushes.
func (p *publisher) again() string {
	command := cmp.Or(p.Typed, "git scmproj publish")
	if p.Tags {
		command += " --tags"
	}
	if p.Recheck {
		command += " --recheck"
	}
	if p.Remote != "" && p.Typed == "" {
		command += " --remote " + refusal.Word(p.Remote)
	}
	if p.Lease {
		command += " --force-with-lease"
	}
	return command
}

// confirm asks the project's URL about a pin again, after its push.
func (p *publisher) confirm(ctx context.Context, s *branchPush) bool {
	p.ask(ctx, s.pin)
	if p.askForFiles(ctx, s.pin); s.pin.State == Unpublished {
		s.err = refusal.New("it is pushed to "+cmp.Or(s.to.URL, "its origin")+", but "+p.sayMissing(s.pin),
			"have it merged there, or push it there yourself; then: "+p.again())
	} else {
		s.err = explainRemoteFailure(s.pin.err)
	}
	return s.err == nil
}

// warnOfUnmerged is for a push of planMerged that has failed. The root is pushed all the same, and then a second
// publish sees no merge. So the advice is git's own push, or a new pin.
func (p *publisher) warnOfUnmerged(s *branchPush) {
	dir, problem := p.w.FromCwd(s.path), refusal.From(s.err).Summary
	next := "mend that, then: " + vcs.At(dir, "git push "+refusal.Word(s.to.Remote)+" "+refusal.Word(s.to.Tip.Short()+":"+s.to.Target))
	if rejected, ok := errors.AsType[*vcs.RejectedError](s.err); ok {
		problem = rejected.Said
		if rejected.Behind {
			next = "bring them in: " + vcs.At(dir, rejected.ByHand) + " && git scmproj commit -m MESSAGE && " + p.again()
		}
	}
	p.w.Warn(s.path + ": its pin is published, but not on " + s.to.Name + ": " + problem + "\n" + next)
}

func (p *publisher) explainPush(s *branchPush, err error) error {
	rejected, ok := errors.AsType[*vcs.RejectedError](err)
	if !ok {
		return explainRemoteFailure(err)
	}
	if s.isOptional {
		// warnOfUnmerged words it.
		return err
	}
	problem := s.to.Name + " rejected the push: " + rejected.Said
	if !rejected.Behind {
		return refusal.New(problem, "mend that, then: "+p.again())
	}
	next := "bring them in: git scmproj pull"
	if s.pin != nil && rejected.ByHand != "" {
		next += "\nor, if no pin has them: " + vcs.At(p.w.FromCwd(s.path), rejected.ByHand) + " && git scmproj commit -m MESSAGE"
	}
	if !p.Lease {
		next += "\nor, if you rewrote that branch: " + p.again() + " --force-with-lease"
	}
	return refusal.New(problem, next)
}

func (p *publisher) recordPush(s *branchPush) {
	if s.err == nil && len(s.missing) > 0 && (s.isFilesOnly || s.pushed.UpToDate) {
		p.report.Uploads = append(p.report.Uploads, Upload{Path: s.path, Files: git.LFSPaths(s.missing)})
	}
	if s.pushed != nil {
		p.report.Pushes = append(p.report.Pushes, Push{
			Path: s.path, Branch: s.to.Branch, Revision: s.to.Tip, To: s.to.Name, UpToDate: s.pushed.UpToDate, Said: s.pushed.Said,
			URL: s.to.URL, Target: s.to.Target, Review: s.isUpload, Tag: s.tag,
		})
	}
	if s.pushed == nil || s.pushed.UpToDate || p.DryRun {
		return
	}
	step := &journal.Push{Path: p.w.Place(s.path), Name: s.to.Branch, Revision: s.to.Tip}
	if s.isUpload {
		step.Name = s.to.Target
	} else if s.tag != "" {
		step.Name, step.Revision = s.tag, s.object
	}
	if err := p.writer.Record(step); err != nil {
		p.w.Warn(s.path + " is pushed, but history will not show it: " + err.Error())
	}
}

// refuseAfterFailure says which pushes failed, and which were made. It returns nil if none failed.
func (p *publisher) refuseAfterFailure(failed []*branchPush) error {
	if len(failed) == 0 {
		return nil
	}
	refused := &refusal.Error{Summary: "the root was not pushed, nor was any component"}
	var pushed []string
	for _, push := range p.report.Pushes {
		pushed = append(pushed, push.Path)
	}
	if len(pushed) > 0 {
		refused.Summary = "the root was not pushed, only " + refusal.List(pushed)
		refused.Next = "No published commit of the root pins what is missing. Publishing again does what is left."
	}
	if len(pushed) > 0 && p.DryRun {
		refused.Summary, refused.Next = "the root would not be pushed, only "+refusal.List(pushed), ""
	}
	for _, s := range failed {
		refused.Reasons = append(refused.Reasons, refusal.Because(s.path, s.err))
	}
	return refused
}

package pr

import (
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/forge"
	"github.com/scmproj/git-scmproj/internal/forge/hosts"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/integrate"
	"github.com/scmproj/git-scmproj/internal/workspace/proposal"
	"github.com/scmproj/git-scmproj/internal/workspace/topics"
	"github.com/scmproj/git-scmproj/meta"
)

// A set is the pull requests that carry one commit of the root.
type set struct {
	w      *workspace.Workspace
	hosts  *hosts.Directory
	reader proposal.Reader
	// at is the root's branch and commit.
	at   vcs.Position
	root *member
	// members are innermost first, and end with the root.
	members []*member
	// links is what the description of the root's pull request says of the others.
	links  record
	joiner *integrate.Joiner
}

// A member is one repository of a set.
type member struct {
	*proposal.Part
	inner []*member
	// repo is nil unless it is git's.
	repo *git.Repository
	// remote is nil, with whyNoRemote, for one that can have no pull request. Both are nil if it needs none.
	remote      *hosts.Remote
	whyNoRemote error
	pr          *forge.PullRequest
	// landed is the commit of Base that stands for Tip, once there is one.
	landed vcs.Revision
	// isPinnedForGood is set if the project above has landed with Tip as its pin.
	isPinnedForGood bool
	verdict
	// actions lists what this run has done with it.
	actions []Action
}

// Env is what the commands are given.
type Env struct {
	workspace.Selection
	Hosts  *hosts.Directory
	DryRun bool
	// Note hears of what takes long.
	Note func(text string)
}

// errNoTopic is for a root whose branch can have no pull request.
var errNoTopic = refusal.New("the root is on no topic, so it has no pull requests",
	"start one here: git scmproj switch -c BRANCH\nor go to a pull request: git scmproj pr checkout NUMBER")

// onTopic returns where the root is, or errNoTopic.
func onTopic(ctx context.Context, w *workspace.Workspace, env Env) (vcs.Position, error) {
	root, err := topics.GitRoot(w, "pr")
	if err != nil {
		return vcs.Position{}, err
	}
	at, err := root.Position(ctx)
	if topic := topics.New(ctx, w, topics.Options{Selection: env.Selection, AskDefault: true, DryRun: true}).Topic(); err == nil && (topic == "" || at.Revision == "") {
		err = errNoTopic
	}
	return at, err
}

// openRoot returns the root's origin on its forge.
func openRoot(ctx context.Context, w *workspace.Workspace, env Env) (*hosts.Remote, error) {
	origin, err := w.Repo.Origin(ctx)
	if err != nil {
		return nil, err
	}
	if origin == "" {
		return nil, refusal.New("the root has no remote", "give it one: "+w.GitInRoot("remote add origin URL"))
	}
	return env.Hosts.Open(ctx, origin)
}

// readSet finds the pull requests, and what has landed. base is for a root that has no open one. Close the set after use.
func readSet(ctx context.Context, w *workspace.Workspace, env Env, at vcs.Position, base string) (_ *set, err error) {
	survey, err := w.Load(ctx, env.Selection)
	if err != nil {
		return nil, err
	}
	s := &set{w: w, hosts: env.Hosts, at: at, root: &member{}}
	// With no components to ask, a pin that both sides have changed is a conflict.
	s.joiner = integrate.NewJoiner(func(context.Context, workspace.ID) *integrate.Project {
		return &integrate.Project{SnapshotFile: meta.SnapshotPath}
	}, integrate.NoNewPins, true)
	s.reader = proposal.Reader{Workspace: w, Revisions: survey.RevisionReader(env.Selection), Topic: at.Branch, SharesBase: true}
	s.reader.Includes = func(id workspace.ID) bool { return s.linkTo(id) != 0 }
	if err = s.read(ctx, env, base); err != nil {
		s.close()
		return nil, err
	}
	return s, nil
}

func (s *set) close() { s.reader.Revisions.Close() }

func (s *set) read(ctx context.Context, env Env, base string) (err error) {
	root := s.root
	root.repo, _ = git.From(s.w.Repo)
	if root.remote, err = openRoot(ctx, s.w, env); err != nil {
		return err
	}
	if root.pr, err = s.findByBranch(ctx, root, s.at.Branch); err != nil {
		return err
	}
	if root.pr != nil {
		if s.links, err = parseDescription(root.pr.Body).record(root.pr.URL); err != nil {
			return err
		}
		if root.isOpen() || base == "" && s.isOfThisWork(ctx, root.pr) {
			base = root.pr.Base
		}
	}
	if root.Part, err = s.reader.Read(ctx, s.at.Revision, base); err != nil {
		return err
	}
	s.addMembers(root)
	if err := s.forEach(ctx, s.members[:len(s.members)-1], "cannot be looked up", s.findPullRequest); err != nil {
		return err
	}
	for _, m := range s.members {
		if err := s.findLanded(ctx, m); err != nil {
			return refuseFor(m, "the topic cannot be compared with what has landed", err)
		}
	}
	return nil
}

// isOfThisWork tells an ended pull request of the root's present work from an earlier one, whose branch had the same name.
func (s *set) isOfThisWork(ctx context.Context, pr *forge.PullRequest) bool {
	return pr.Tip == s.at.Revision || vcs.Reaches(ctx, s.w.Repo, pr.Tip, s.at.Revision) || !vcs.Reaches(ctx, s.w.Repo, s.at.Revision, pr.Landed)
}

func (s *set) addMembers(outer *member) {
	for _, part := range outer.Inner {
		m := &member{Part: part}
		m.repo, _ = git.From(part.Repo)
		outer.inner = append(outer.inner, m)
		s.addMembers(m)
	}
	s.members = append(s.members, outer)
}

// forEach works on members in parallel. failed ends the summary of its refusal.
func (s *set) forEach(ctx context.Context, members []*member, failed string, do func(context.Context, *member) error) error {
	var reasons []refusal.Reason
	for i, err := range workspace.AskRemotes(ctx, s.w, members, func(m *member) string { return m.Path }, func(m *member) error { return do(ctx, m) }) {
		if err != nil {
			reasons = append(reasons, refusal.Because(members[i].Path, err))
		}
	}
	if len(reasons) == 0 || ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return &refusal.Error{Summary: refusal.Count(len(reasons), "pull request") + " " + failed, Reasons: reasons}
}

func refuseFor(m *member, summary string, err error) error {
	return &refusal.Error{Summary: summary, Reasons: []refusal.Reason{refusal.Because(m.Path, err)}}
}

// title names a member in a sentence.
func (m *member) title() string {
	if m.Component == nil {
		return "the root"
	}
	return m.Path
}

func (m *member) isOpen() bool { return m.pr != nil && m.pr.State == forge.Open }

// unlanded lists, innermost first, the members that still have to be merged.
func (s *set) unlanded() []*member {
	return slices.DeleteFunc(slices.Clone(s.members), func(m *member) bool { return m.landed != "" })
}

// linked lists the members whose pull requests belong to the topic.
func (s *set) linked() []*member {
	return slices.DeleteFunc(slices.Clone(s.members), func(m *member) bool { return !m.isOpen() && (m.pr == nil || m.landed == "") })
}

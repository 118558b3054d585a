package pr

import (
	"context"
	"errors"
	"maps"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/scmproj/git-scmproj/internal/forge"
	"github.com/scmproj/git-scmproj/internal/forge/hosts"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

// keyOf names a member in the descriptions, wherever the root's own repository is checked out.
func keyOf(root, id workspace.ID) string {
	var names []string
	for ; id != root && id != ""; id = id.Parent() {
		names = slices.Insert(names, 0, id.Name())
	}
	return strings.Join(names, "/")
}

// linkTo returns the number that the root's description gives a component's pull request, or 0. Its author can
// write any, so it is only a hint: what is merged has to be the pin.
func (s *set) linkTo(id workspace.ID) int { return s.links.Numbers[keyOf(s.w.ID, id)] }

func (s *set) findPullRequest(ctx context.Context, m *member) (err error) {
	number := s.linkTo(m.ID)
	if m.IsMerged && number == 0 {
		return nil
	}
	if m.remote, m.whyNoRemote = s.open(ctx, m); m.remote == nil {
		return nil
	}
	if number != 0 {
		if m.pr, err = m.remote.Get(ctx, number); err != nil && !errors.Is(err, forge.ErrNoPullRequest) {
			return err
		}
	}
	if m.IsMerged {
		if m.pr != nil && (m.pr.State != forge.Merged && m.pr.Tip != m.Tip || m.Tip == m.Was && !m.Outer.IsMerged) {
			// The topic has done without it since, or it was an earlier topic's.
			m.pr = nil
		}
		return nil
	}
	if m.pr != nil && (m.isOpen() || m.pr.State == forge.Merged && m.pr.Tip == m.Tip) {
		return nil
	}
	found, err := s.findByBranch(ctx, m, s.branchOf(ctx, m))
	if found != nil && (m.pr == nil || found.State == forge.Open) {
		m.pr = found
	}
	return err
}

func (s *set) open(ctx context.Context, m *member) (*hosts.Remote, error) {
	switch {
	case m.repo == nil:
		return nil, refusal.New("it is a Bazaar branch, which has no pull requests", "have "+m.Tip.Short()+" merged into "+m.Source.URL+" first")
	case m.Base == "" && !m.IsMerged:
		return nil, refusal.New("it follows no branch that a pull request could be for", "name one as its branch in "+m.Component.Config.At.String())
	}
	return s.hosts.Open(ctx, m.Source.URL)
}

// branchOf returns the local branch that a component's work is on: the topic's, unless the user has chosen another.
func (s *set) branchOf(ctx context.Context, m *member) string {
	own, _ := m.repo.OwnBranch(ctx, s.at.Branch)
	if at, _ := m.repo.Position(ctx); own == "" && at.Branch != "" && at.Branch != m.Base && vcs.Reaches(ctx, m.repo, at.Revision, m.Tip) {
		return at.Branch
	}
	return s.at.Branch
}

// findByBranch returns the pull request of a local branch, an open one if there is any, or nil.
func (s *set) findByBranch(ctx context.Context, m *member, branch string) (found *forge.PullRequest, _ error) {
	if number := trackedNumber(ctx, m.repo, m.remote, branch); number != 0 {
		return m.remote.Get(ctx, number)
	}
	for _, head := range headsOf(ctx, s.hosts, m.repo, m.remote, branch) {
		pr, err := m.remote.Find(ctx, head, found == nil)
		switch {
		case errors.Is(err, forge.ErrNoPullRequest):
		case err != nil || pr.State == forge.Open:
			return pr, err
		default:
			found = pr
		}
	}
	return found, nil
}

// trackedNumber returns that of the pull request whose own ref a branch pulls from, or 0.
func trackedNumber(ctx context.Context, repo *git.Repository, remote *hosts.Remote, branch string) int {
	ref := repo.Tracked(ctx, branch).Branch
	if number, err := strconv.Atoi(path.Base(path.Dir(ref))); err == nil && remote.HeadRef(number) == ref {
		return number
	}
	return 0
}

// headsOf lists where on the forge a local branch is pushed, and then the other remotes that have had one of its name.
func headsOf(ctx context.Context, known *hosts.Directory, repo *git.Repository, remote *hosts.Remote, branch string) (heads []forge.Branch) {
	add := func(url, name string) {
		if head, isThere := headAt(known, remote, url, name); isThere && !slices.Contains(heads, head) {
			heads = append(heads, head)
		}
	}
	if to, err := repo.DestinationOf(ctx, branch, ""); err == nil {
		add(to.URL, to.Target)
	}
	urls, _ := repo.Remotes(ctx)
	for _, name := range slices.Sorted(maps.Keys(urls)) {
		if copies, _ := repo.ListRefs(ctx, "refs/remotes/"+name+"/"); copies[branch] != "" {
			add(urls[name], branch)
		}
	}
	return heads
}

// headAt reports false for a branch that is not on the remote's forge.
func headAt(known *hosts.Directory, remote *hosts.Remote, url, branch string) (forge.Branch, bool) {
	address, isKnown := known.Locate(url)
	return forge.Branch{Repository: address.Repository, Name: branch}, isKnown && address.Site == remote.Site
}

func sameHead(a, b forge.Branch) bool {
	return a.Name == b.Name && a.IsIn(b.Repository)
}

// fetchTip downloads a pull request's commits from the repository that it is for, which has those of forks too.
func fetchTip(ctx context.Context, repo vcs.Repository, source vcs.Source, address forge.Address, pr *forge.PullRequest) error {
	if !pr.Tip.IsGit() {
		return refusal.New(pr.URL+" has no commit", "its author should push its branch again")
	}
	if _, err := repo.Resolve(ctx, string(pr.Tip)); err == nil {
		return nil
	}
	// The ref may lag behind a push, or be gone some time after the merge.
	if _, err := repo.Fetch(ctx, source, address.HeadRef(pr.Number)); err != nil && !errors.Is(err, vcs.ErrUnknownRevision) {
		return err
	}
	_, err := repo.Fetch(ctx, source, string(pr.Tip))
	return err
}

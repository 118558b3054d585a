package topics

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

// A Standing says how far a topic, or one repository's branch of it, has come.
type Standing string

// The standings. A topic has the earliest that any of its branches has.
const (
	Unpublished Standing = "unpublished"
	Published   Standing = "published"
	Landed      Standing = "landed"
	// Empty is for a topic that has had no commit yet.
	Empty Standing = "empty"
)

// A Topic is the local branches of one name.
type Topic struct {
	Name string `json:"name"`
	// Current is set for the one that the root is on.
	Current      bool     `json:"current"`
	Standing     Standing `json:"state"`
	Repositories []Share  `json:"repositories"`
}

// A Share is one repository's branch of a topic.
type Share struct {
	Path     string          `json:"path"`
	Tip      vcs.Revision    `json:"revision"`
	Standing Standing        `json:"state"`
	Repo     *git.Repository `json:"-"`
	// Source is zero for the root.
	Source vcs.Source `json:"-"`
}

// Topics lists the topics with these names or, with none, all. The Guide must be the outermost project's, with a
// root in git. It fetches each default branch that may show more to have landed.
func (g *Guide) Topics(ctx context.Context, names []string) ([]*Topic, error) {
	survey, err := g.w.Load(ctx, g.options.Selection)
	if err != nil {
		return nil, err
	}
	isWanted := func(name string) bool {
		return name != g.root().mainline && (slices.Contains(names, name) || len(names) == 0 && g.hadBranch()[name] && !strings.HasPrefix(name, "scmproj/"))
	}
	present := slices.DeleteFunc(slices.Clone(survey.Components), func(c *workspace.Component) bool { return c.Repo == nil })
	// The components come first, as the root's pins may have landed as commits that they have yet to fetch.
	shares := workspace.AskRemotes(ctx, g.w, present, func(c *workspace.Component) string { return c.Path }, func(c *workspace.Component) map[string]Share {
		return g.sharesOf(ctx, c, isWanted)
	})
	ofRoot, err := g.sharesOfRoot(ctx, isWanted)
	byName := map[string]*Topic{}
	for _, ofOne := range slices.Insert(shares, 0, ofRoot) {
		for name, share := range ofOne {
			if byName[name] == nil {
				byName[name] = &Topic{Name: name, Current: name == g.root().at.Branch, Standing: Empty}
			}
			byName[name].add(share)
		}
	}
	return slices.SortedFunc(maps.Values(byName), func(a, b *Topic) int { return strings.Compare(a.Name, b.Name) }), cmp.Or(err, context.Cause(ctx))
}

func (t *Topic) add(share Share) {
	order := []Standing{Unpublished, Published, Landed, Empty}
	t.Repositories, t.Standing = append(t.Repositories, share), order[min(slices.Index(order, t.Standing), slices.Index(order, share.Standing))]
}

func (g *Guide) sharesOf(ctx context.Context, c *workspace.Component, isWanted func(string) bool) map[string]Share {
	t, _ := g.Tree(ctx, c, c.Repo)
	if t == nil {
		return nil
	}
	shares := map[string]Share{}
	for name, tip := range t.local {
		if isWanted(name) && !t.isMainline(ctx, name) {
			hasLanded := vcs.Reaches(ctx, t.repo, t.local[t.followed], tip) || t.HasLanded(ctx, tip)
			shares[name] = Share{Path: c.Path, Tip: tip, Standing: standing(ctx, t.repo, name, tip, hasLanded, t.local[t.followed], t.followedTip), Repo: t.repo, Source: c.Source}
		}
	}
	return shares
}

func (g *Guide) sharesOfRoot(ctx context.Context, isWanted func(string) bool) (map[string]Share, error) {
	root := g.root()
	branches, err := root.repo.Branches(ctx, vcs.Source{})
	local, remote := g.defaultTips(ctx)
	fetched := sync.OnceValue(func() vcs.Revision { return g.fetchDefault(ctx) })
	shares := map[string]Share{}
	for name, tip := range branches.Local {
		if !isWanted(name) {
			continue
		}
		isOn := func(onto vcs.Revision) bool {
			return g.projectLandedOn(ctx, root.id, root.repo, tip, onto) && !g.isBackport(ctx, tip, onto)
		}
		hasLanded := isOn(local) || remote != local && isOn(remote) || fetched() != remote && isOn(fetched())
		shares[name] = Share{Path: g.w.RepoPath, Tip: tip, Standing: standing(ctx, root.repo, name, tip, hasLanded, local, remote), Repo: root.repo}
	}
	return shares, err
}

// fetchDefault returns the tip that the root's default branch has on its remote now, or "".
func (g *Guide) fetchDefault(ctx context.Context) vcs.Revision {
	root := g.root()
	theirs := publishedAs(ctx, root.repo, root.mainline)
	if theirs.Remote == "" || g.options.FetchesNothing {
		return ""
	}
	tip, err := root.repo.FetchBranch(ctx, theirs, g.options.DryRun)
	if err != nil && !vcs.FailedAs(err, vcs.Offline) {
		g.w.Warn(theirs.String() + " cannot be fetched, so more may have landed than is shown: " + err.Error())
	}
	return tip
}

func standing(ctx context.Context, repo *git.Repository, branch string, tip vcs.Revision, hasLanded bool, mainlines ...vcs.Revision) Standing {
	if !hasLanded {
		if unpublished, err := repo.Unpublished(ctx, tip); unpublished > 0 || err != nil {
			return Unpublished
		}
		return Published
	}
	// A branch that is still where it was started may be about to be used.
	updates, _ := repo.Reflog(ctx, "refs/heads/"+branch)
	hasMoved := len(updates) == 0 || slices.ContainsFunc(updates, func(update git.ReflogEntry) bool {
		return update.Revision != tip || strings.HasPrefix(update.Message, "commit")
	})
	if hasMoved || !slices.ContainsFunc(mainlines, func(mainline vcs.Revision) bool { return wasMadeOn(ctx, repo, mainline, tip) }) {
		return Landed
	}
	return Empty
}

// wasMadeOn reports whether a commit is one of a branch's own, and not one that was merged into it.
func wasMadeOn(ctx context.Context, repo *git.Repository, branch, commit vcs.Revision) bool {
	if !vcs.Reaches(ctx, repo, branch, commit) {
		return false
	}
	later, _ := repo.FirstParents(ctx, branch, commit)
	if len(later) == 0 {
		return true
	}
	parents, _ := repo.Parents(ctx, later[len(later)-1])
	return cmp.Or(parents...) == commit
}

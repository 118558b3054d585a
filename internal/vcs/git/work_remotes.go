package git

import (
	"context"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
)

// offeredRefs are the ids that the remotes have now, by the full names of their refs. Tags are not peeled.
type offeredRefs map[string][]vcs.Revision

func (o offeredRefs) ids() []vcs.Revision { return slices.Concat(slices.Collect(maps.Values(o))...) }

// outsideRemotes lists each URL of each remote, but for those that would be deleted with the repository.
func (r *Repository) outsideRemotes(config gitconfig.Config) []remote {
	var remotes []remote
	for _, entry := range config {
		rest, isRemote := strings.CutPrefix(entry.Key, "remote.")
		name, isURL := strings.CutSuffix(rest, ".url")
		if !isURL {
			name, isURL = strings.CutSuffix(rest, ".pushurl")
		}
		if !isRemote || !isURL || r.holdsURL(config.RewriteURL(entry.Value)) {
			continue
		}
		m := remote{url: entry.Value, name: name, address: entry.Value}
		if entry.Value == config.First("remote."+name+".url") {
			m.address = name
		}
		remotes = append(remotes, m)
	}
	return remotes
}

// holdsURL reports whether url leads into this tree.
func (r *Repository) holdsURL(url string) bool {
	dir := filepath.FromSlash(asPath(url))
	if !filepath.IsAbs(dir) {
		dir = r.file(dir)
	}
	return repourl.IsLocal(url) && filepath.IsLocal(pathBetween(r.dir, dir))
}

// unprovedByRemotes is unproved with what the remotes have now. It changes nothing in the repository.
func (r *Repository) unprovedByRemotes(ctx context.Context, h holdings, isFinal bool) (work vcs.Work, err error) {
	config, err := r.config(ctx)
	if err != nil {
		return work, err
	}
	offered, news, doubt := r.askForOffers(ctx, config, h, isFinal)
	work, commits, err := h.unproved(ctx, r, r, offered, isFinal)
	if err == nil && !work.IsNone() && len(commits) > 0 && len(news) > 0 {
		err = r.withTwin(ctx, func(twin *Repository) (err error) {
			if err := twin.borrowFrom(r); err != nil {
				return err
			}
			for from, names := range news {
				if err := twin.fetchOnly(ctx, from, names); err != nil {
					doubt = vcs.DoubtFrom(err)
				}
			}
			work, _, err = h.unproved(ctx, r, twin, offered, isFinal)
			return err
		})
	}
	if !work.IsNone() {
		work.Doubt = doubt
	}
	return work, err
}

// askForOffers lists the remotes' refs. news are those that have moved on, and so may reach what we have.
func (r *Repository) askForOffers(ctx context.Context, config gitconfig.Config, h holdings, isFinal bool) (offered offeredRefs, news map[remote][]string, doubt string) {
	offered, news = offeredRefs{}, map[remote][]string{}
	for _, from := range r.outsideRemotes(config) {
		listed, err := r.listUnpeeled(ctx, from, "--refs")
		if err != nil {
			doubt = vcs.DoubtFrom(err)
		}
		for name, id := range listed.IDs {
			offered[name] = append(offered[name], id)
			if h.refs[name] != "" || isFinal && (strings.HasPrefix(name, branchRefs) || strings.HasPrefix(name, tagRefs)) {
				if isHere, _ := r.has(ctx, id); !isHere {
					news[from] = append(news[from], name)
				}
			}
		}
	}
	return offered, news, doubt
}

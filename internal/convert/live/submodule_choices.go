package live

import (
	"context"
	"slices"
	"strings"
	"sync"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/text/lookup"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/staging"
)

// submoduleChoices are what the user has told git submodule in one repository.
type submoduleChoices struct {
	*gitlinks
	// settings holds the last value of each key of theirs, and active the pathspecs of submodule.active.
	settings map[string]string
	active   []string
	// hasAny is set if they have initialised a submodule.
	hasAny bool
	// onDisk reads .gitmodules as it is now, once, and gives its entries by git's name for them.
	onDisk func() map[string][]convert.Entry
}

// personalize applies the user's git settings: it makes optional the submodules that they have left out, and takes
// the URLs and branches that they have set.
func (g *gitlinks) personalize(ctx context.Context, p *workspace.Project) {
	// Settings that cannot be read have chosen nothing.
	config, _ := g.repo.OwnSettings(ctx)
	if g.repo.IsGuarded() {
		// After a conversion the settings are ours, made to keep plain git off the components.
		config = nil
	}
	c := submoduleChoices{gitlinks: g, settings: map[string]string{}}
	c.onDisk = sync.OnceValue(func() map[string][]convert.Entry {
		return lookup.All(listedOnDisk(g.repo.Dir()), func(entry convert.Entry) string { return entry.ForeignName })
	})
	for _, setting := range config.Only("submodule.") {
		if c.settings[setting.Key] = setting.Value; setting.Key == git.ActiveSubmodules {
			c.active = append(c.active, setting.Value)
		}
		c.hasAny = c.hasAny || strings.HasSuffix(setting.Key, ".url")
	}
	for _, key := range g.repo.GuardKeys() {
		delete(c.settings, key)
	}
	atFirst := sync.OnceValue(func() map[string]vcs.Revision {
		first := g.repo.FirstCheckedOut()
		if first == "" {
			return nil
		}
		links, _ := g.repo.GitlinksAt(ctx, first, g.Paths())
		return links
	})
	for i, entry := range g.entries {
		component := &p.Config.Components[i]
		if update, isSet := c.settings["submodule."+entry.ForeignName+".update"]; isSet {
			component.Optional = update == "none"
		}
		component.Optional = component.Optional || c.isLeftOut(entry, atFirst)
		if branch := c.settings["submodule."+entry.ForeignName+".branch"]; branch != "" && !component.LocalBranch {
			component.Branch = branch
		}
		if url := c.settings[git.URLKey(entry.ForeignName)]; url != "" && component.URL == component.SharedURL && !c.isListedURL(p, entry, url) {
			component.URL = url
		}
	}
}

// isLeftOut goes by git's rule of which submodules are active. Of those that git knows nothing of, the user has left
// out the ones that they have deinitialised, or passed over when they initialised others. A new one is wanted.
func (c submoduleChoices) isLeftOut(entry convert.Entry, atFirst func() map[string]vcs.Revision) bool {
	if active, isSet := c.settings[git.ActiveKey(entry.ForeignName)]; isSet {
		return !gitconfig.IsTrue(active)
	}
	if len(c.active) > 0 && !matchesPathspecs(c.active, entry.Path) {
		return true
	}
	if c.settings[git.URLKey(entry.ForeignName)] != "" || c.repo.HasTreeAt(entry.Path) {
		return false
	}
	return c.repo.Stores(entry.ForeignName) && !c.tree.View().IsFromRevision(entry.Path) || len(c.active) == 0 && c.hasAny && atFirst()[entry.Path] != ""
}

func matchesPathspecs(pathspecs []string, name string) bool {
	var included, excluded []string
	for _, pathspec := range pathspecs {
		rest, isExcluded := pathspec, false
		for _, mark := range []string{":(exclude)", ":!", ":^"} {
			if rest, isExcluded = strings.CutPrefix(pathspec, mark); isExcluded {
				break
			}
		}
		if rest = strings.TrimPrefix(rest, ":/"); isExcluded {
			excluded = append(excluded, rest)
		} else {
			included = append(included, rest)
		}
	}
	return (len(included) == 0 || staging.Matches(included, name)) && !staging.Matches(excluded, name)
}

// isListedURL reports whether git has only copied url from .gitmodules, as that is now or is about to be.
func (c submoduleChoices) isListedURL(p *workspace.Project, entry convert.Entry, url string) bool {
	means := func(listed string) bool {
		resolved, _ := repourl.Resolve(p.Origin, listed)
		return resolved == url || repourl.Same(resolved, url)
	}
	if means(entry.URL) {
		return true
	}
	return slices.ContainsFunc(c.onDisk()[entry.ForeignName], func(other convert.Entry) bool { return means(other.URL) })
}

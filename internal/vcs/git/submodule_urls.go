package git

import (
	"context"
	"path/filepath"
	"slices"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
)

// A listedSubmodule is an entry of .gitmodules, with its URL made absolute.
type listedSubmodule struct{ name, path, url string }

type listedSubmodules []listedSubmodule

// submodulesAt reads the .gitmodules of rev. Relative URLs start at base or, with "", at the origin. What
// cannot be read is left out, for git to complain of.
func (r *Repository) submodulesAt(ctx context.Context, rev vcs.Revision, base string) (listed listedSubmodules) {
	if rev == "" {
		return nil
	}
	data, _ := r.ReadFile(ctx, rev, gitmodulesFile)
	config, _ := gitconfig.Parse(string(data))
	if base == "" && len(config) > 0 {
		base, _ = r.Origin(ctx)
	}
	for name, path := range listedPaths(config) {
		if url, err := repourl.Resolve(base, config.Get(URLKey(name))); url != "" && err == nil && vet.URL(url) == nil {
			listed = append(listed, listedSubmodule{name: name, path: path, url: url})
		}
	}
	return listed
}

// urlOf returns the URL of the submodule at path or else of that name, or "".
func (l listedSubmodules) urlOf(path, name string) string {
	i := slices.IndexFunc(l, func(s listedSubmodule) bool { return s.path == path })
	if i < 0 {
		i = slices.IndexFunc(l, func(s listedSubmodule) bool { return s.name == name })
	}
	if i < 0 {
		return ""
	}
	return l[i].url
}

// followSubmoduleURLs does what git submodule sync does, for the submodules whose URL differs between two
// revisions or bases. A URL that the user has set stays.
func (r *Repository) followSubmoduleURLs(ctx context.Context, was, now listedSubmodules) error {
	for _, s := range now {
		old, key := was.urlOf(s.path, s.name), URLKey(s.name)
		if old == "" || old == s.url {
			continue
		}
		if config, _ := r.OwnSettings(ctx); config.Get(key) == old {
			if err := r.setConfig(ctx, key, s.url); err != nil {
				return err
			}
		}
		inner := r.submodule(s.path)
		if inner == nil || !filepath.IsLocal(s.path) {
			inner = r.keptSubmodule(s.name)
		}
		if inner == nil {
			continue
		}
		if origin, _ := inner.Origin(ctx); origin == old {
			if err := inner.SetOrigin(ctx, s.url); err != nil {
				return inSubmodule(s.path, err)
			}
		}
	}
	return nil
}

// followURLsBetween is followSubmoduleURLs for a move.
func (r *Repository) followURLsBetween(ctx context.Context, from, to vcs.Revision) error {
	if from == to || !files.Exists(r.file(gitmodulesFile)) {
		return nil
	}
	return r.followSubmoduleURLs(ctx, r.submodulesAt(ctx, from, ""), r.submodulesAt(ctx, to, ""))
}

// fetchSubmodule gets a commit into the submodule that m has at path. It asks its origin, unless m gives that
// URL up, and then the URL that m ends with.
func (r *Repository) fetchSubmodule(ctx context.Context, m vcs.Move, path string, inner *Repository, id vcs.Revision) error {
	if _, err := inner.peelArrived(ctx, id); !isUnknown(err) {
		return err
	}
	origin, err := inner.Origin(ctx)
	if err != nil {
		return err
	}
	urls := []string{origin}
	if listed := r.submodulesAt(ctx, m.To.Revision, "").urlOf(path, ""); listed != "" && listed != origin {
		if urls = append(urls, listed); r.submodulesAt(ctx, m.From.Revision, "").urlOf(path, "") == origin {
			slices.Reverse(urls)
		}
	}
	if _, err = inner.Fetch(ctx, vcs.Source{URL: urls[0]}, string(id)); err != nil && len(urls) > 1 && ctx.Err() == nil {
		if _, otherErr := inner.Fetch(ctx, vcs.Source{URL: urls[1]}, string(id)); otherErr == nil {
			return nil
		}
	}
	return err
}

// repointKept gives a submodule that comes back the URL that is listed now, unless the user chose its own and that has
// the commit. One that was dropped in between has had no move in which to follow.
func (r *Repository) repointKept(ctx context.Context, kept *Repository, name, path string, id vcs.Revision) error {
	head, _ := r.ref(ctx, "HEAD")
	origin, _ := kept.Origin(ctx)
	listed := r.submodulesAt(ctx, head, "").urlOf(path, name)
	if listed == "" || listed == origin {
		return nil
	}
	if !r.wasListed(ctx, listedSubmodule{name, path, origin}) {
		if _, err := kept.Fetch(ctx, vcs.Source{}, string(id)); err == nil {
			return nil
		}
		if _, err := kept.Fetch(ctx, vcs.Source{URL: listed}, string(id)); err != nil {
			// git tries too, and says what is wrong.
			return context.Cause(ctx)
		}
	}
	return r.followSubmoduleURLs(ctx, listedSubmodules{{name, path, origin}}, listedSubmodules{{name, path, listed}})
}

// wasListed reports whether one of the newer versions of .gitmodules, on any branch, gives a submodule this URL.
func (r *Repository) wasListed(ctx context.Context, s listedSubmodule) bool {
	changes, _ := r.run(ctx, "rev-list", noLazyFetch, "--max-count=100", "--all", "--reflog", "--", gitmodulesFile)
	return slices.ContainsFunc(splitIDs(changes), func(rev vcs.Revision) bool { return r.submodulesAt(ctx, rev, "").urlOf(s.path, s.name) == s.url })
}

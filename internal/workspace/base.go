package workspace

import (
	"cmp"
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
)

// chooseBase returns the one of a project's bases at which its relative URLs start. That is the first, unless the
// components were cloned from another. So they stay where they are when a topic is pushed to a fork.
func (r *Reader) chooseBase(ctx context.Context, p *Project, bases []string) string {
	for i := 0; i < len(p.Config.Components) && len(bases) > 1; i++ {
		config := &p.Config.Components[i]
		repo, _ := r.OpenRepo(relpath.OnDisk(p.Dir, config.Path))
		if repo == nil || !repourl.IsRelative(config.URL) {
			continue
		}
		origin, _ := repo.Origin(ctx)
		if found := slices.IndexFunc(bases, func(base string) bool {
			url, err := repourl.Resolve(base, config.URL)
			return err == nil && repourl.Same(url, origin)
		}); found >= 0 {
			return bases[found]
		}
	}
	return cmp.Or(bases...)
}

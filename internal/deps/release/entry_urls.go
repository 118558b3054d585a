package release

import (
	"cmp"
	"context"
	"path/filepath"

	"github.com/scmproj/git-scmproj/internal/deps/manifest/mason"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/vcs/trust"
)

// checkNothingLocal refuses an entry that would send the users of a registry on a server to a path.
// URLs count as they are written: those users do not have this machine's url.<base>.insteadOf.
func checkNothingLocal(registry, origin string, brick *mason.Brick) error {
	var reasons []refusal.Reason
	check := func(subject, what, url, next string) {
		if url != "" && (trust.Mention{URL: url, Origin: registry}).LeavesServer() {
			reasons = append(reasons, refusal.Reason{Subject: subject, Problem: what + " would be " + url + ", which is on no server", Next: next})
		}
	}
	const mend = "give the URL that others clone from, and commit that"
	if brick.Source == "" {
		check("origin", "the source", origin, "put the library on a server, then: git remote set-url origin URL")
	}
	check(brick.SourceAt.String(), "the source", brick.Source, mend)
	for _, need := range brick.Requirements {
		check(need.At.String(), "the dependency "+need.Name, need.URL, mend)
	}
	if len(reasons) == 0 {
		return nil
	}
	return &refusal.Error{Summary: "nothing was released: the users of " + repourl.Mask(registry) + " could not follow the entry", Reasons: reasons}
}

// whereServed returns the origin of a registry that is a clone on this machine, as that is where its entries go.
func whereServed(ctx context.Context, system *git.System, registry string) string {
	if !filepath.IsAbs(registry) {
		return registry
	}
	clone, err := system.At(registry)
	if err != nil {
		return registry
	}
	origin, _ := clone.Origin(ctx)
	return cmp.Or(origin, registry)
}

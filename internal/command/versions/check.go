package versions

import (
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/deps/resolver"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

// Unresolved is what a glance at the root's manifests finds amiss with the pins.
type Unresolved struct {
	Names []string
	// Problem is set if a manifest cannot be read.
	Problem error
}

// Glance holds the root's manifests against the pins, from the root's files alone. It starts no process.
func Glance(ctx context.Context, w *workspace.Workspace, root *workspace.Project) (u Unresolved) {
	isManaged := func(c *workspace.Component) bool { return resolver.IsManaged(c.Config) }
	if slices.ContainsFunc(root.Components, isManaged) || resolver.ManifestIn(w.Dir) != "" {
		u.Names, u.Problem = resolver.Glance(ctx, resolver.Root{Dir: w.Dir, Origin: root.Origin, Read: w.ReadFile, Label: w.FromCwd, Pins: root.Pins})
	}
	return u
}

// Reason words it. It is the zero Reason if all is well.
func (u Unresolved) Reason() refusal.Reason {
	switch {
	case u.Problem != nil:
		return refusal.Because("", u.Problem)
	case len(u.Names) > 0:
		return refusal.Reason{Problem: Disagree(u.Names), Next: ResolveAdvice}
	default:
		return refusal.Reason{}
	}
}

// ResolveAdvice mends a disagreement.
const ResolveAdvice = "pin what the manifests ask for: git scmproj resolve"

// Disagree is the summary of a disagreement on these packages.
func Disagree(names []string) string {
	return "the manifests and the pins disagree on " + refusal.List(names)
}

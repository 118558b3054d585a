package versions

import (
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/deps/resolver"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

const resolveAdvice = "pin what the manifests ask for: git scmproj resolve"

// Unresolved is what a glance at the root's manifests finds amiss with the pins.
type Unresolved struct {
	// Names are the packages that disagree. NeedsResolve is set if a resolve would mend any.
	Names        []string
	NeedsResolve bool
	// Warnings word that, or a manifest that cannot be read.
	Warnings []refusal.Reason
}

// Glance compares the root's manifests with the pins, from the files that are here. It starts no process.
func Glance(ctx context.Context, w *workspace.Workspace, root *workspace.Project) (u Unresolved) {
	isManaged := func(c *workspace.Component) bool { return resolver.IsManaged(c.Config) }
	if !slices.ContainsFunc(root.Components, isManaged) && resolver.ManifestIn(w.Dir) == "" {
		return u
	}
	found, err := resolver.Glance(ctx, resolver.Root{Dir: w.Dir, Origin: root.Origin, Read: w.ReadFile, Label: w.FromCwd, Pins: root.Pins})
	if err != nil {
		return Unresolved{Warnings: []refusal.Reason{refusal.Because("", err)}}
	}
	if names := found.Disagreeing; len(names) > 0 {
		u = Unresolved{Names: names, NeedsResolve: true, Warnings: []refusal.Reason{{Problem: sayDisagree(names), Next: resolveAdvice}}}
	} else if names := found.LackingIndex; len(names) > 0 {
		lacking := refusal.Reason{Problem: "the project has no copy of the repository.yml that newt needs for " + refusal.List(names), Next: "get it: git scmproj resolve"}
		u = Unresolved{Names: names, NeedsResolve: true, Warnings: []refusal.Reason{lacking}}
	}
	for _, c := range root.Components {
		if tag := c.SplitPin(ctx).OtherTag; tag != "" && !slices.Contains(u.Names, c.Name) {
			off := resolver.OffVersion(c.Name, c.Config.Resolved, tag)
			u.Names, u.Warnings = append(u.Names, c.Name), append(u.Warnings, refusal.Reason{Problem: c.Name + " " + off.Problem, Next: off.Next})
		}
	}
	return u
}

// RefuseDisagreements words what a check has found.
func RefuseDisagreements(found []resolver.Disagreement) error {
	var names []string
	refused := &refusal.Error{}
	for _, d := range found {
		names, refused.Reasons = append(names, d.Name), append(refused.Reasons, refusal.Reason{Subject: d.Name, Problem: d.Text, Next: d.Next})
		if d.Next == "" {
			refused.Next = resolveAdvice
		}
	}
	refused.Summary = sayDisagree(names)
	return refused
}

func sayDisagree(names []string) string {
	return "the manifests and the pins disagree on " + refusal.List(names)
}

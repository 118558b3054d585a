package cli

import (
	"context"
	"strings"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/app"
	"github.com/scmproj/git-scmproj/internal/deps/resolver"
	semver "github.com/scmproj/git-scmproj/internal/deps/version"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/meta"
)

// solveOptions are the flags of every command that chooses versions.
type solveOptions struct {
	registries []string
	onConflict conflictFlag
	compiler   versionFlag
}

func (o *solveOptions) addRegistryFlag(cmd *cobra.Command) {
	cmd.Flags().StringArrayVar(&o.registries, "registry", nil, "ask `REGISTRY` first: a URL, a directory or a configured name")
}

func (o *solveOptions) addFlags(cmd *cobra.Command) {
	o.addRegistryFlag(cmd)
	cmd.Flags().Var(&o.onConflict, "on-conflict", "if the newest versions conflict: abort, earlier or guess")
	cmd.Flags().Var(&o.compiler, "chpl-version", "choose Mason packages for this Chapel compiler")
	completeFlag(cmd, "on-conflict", conflictChoices()...)
}

func (o *solveOptions) read() app.SolveOptions {
	return app.SolveOptions{Registries: o.registries, OnConflict: meta.ConflictChoice(o.onConflict), Compiler: o.compiler.Version}
}

type conflictFlag meta.ConflictChoice

func conflictChoices() (words []string) {
	for _, choice := range app.ConflictChoices() {
		words = append(words, string(choice))
	}
	return words
}

func (f *conflictFlag) String() string { return string(*f) }
func (f *conflictFlag) Type() string   { return "CHOICE" }

func (f *conflictFlag) Set(value string) error {
	if err := app.CheckConflictChoice(meta.ConflictChoice(value)); err != nil {
		return err
	}
	*f = conflictFlag(value)
	return nil
}

type versionFlag struct{ semver.Version }

func (f *versionFlag) Type() string { return "VERSION" }

func (f *versionFlag) Set(value string) (err error) {
	f.Version, err = semver.Parse(value)
	return err
}

func (inv *invocation) askAboutConflict(ctx context.Context, conflict *resolver.Conflict) meta.ConflictChoice {
	shown := *conflict.Refusal
	shown.Summary, shown.Next = strings.TrimPrefix(shown.Summary, refusal.NothingChanged), strings.ReplaceAll(shown.Next, "--on-conflict ", "  ")
	inv.console.Error(&shown)
	var choices []string
	for _, way := range conflict.Ways {
		choices = append(choices, string(way))
	}
	if answer := inv.console.Choose(ctx, "\nHow do you want to continue?", append(choices, string(meta.OnConflictAbort))...); answer != "" {
		return meta.ConflictChoice(answer)
	}
	return meta.OnConflictAbort
}

// reportResolved is report, with a closing line on the versions.
func (inv *invocation) reportResolved(changed app.Changed, err error) error {
	return inv.report(changed.Result, err, func() {
		plan := changed.Versions
		for _, p := range plan.Packages {
			if p.Patches > 0 {
				inv.done(p.Name + " is pinned at " + workspace.SayVersion(p.Version, p.Patches) + ".")
			}
		}
		packages := refusal.Count(len(plan.Packages), "package")
		switch {
		case len(plan.Packages) == 0:
			inv.done("The project requires no versions.")
		case len(plan.Files) == 0:
			inv.done("Resolved " + packages + "; no version changed.")
		default:
			inv.done("Resolved and pinned " + packages + ".")
		}
		inv.next(app.NextAfterResolve(changed))
	})
}

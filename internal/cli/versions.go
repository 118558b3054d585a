package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/engine"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/resolver"
	semver "github.com/scmproj/git-scmproj/internal/version"
	"github.com/scmproj/git-scmproj/internal/workflow"
	"github.com/scmproj/git-scmproj/meta"
)

// solveOptions are the flags of every command that chooses versions.
type solveOptions struct {
	registries []string
	onConflict conflictFlag
	compiler   versionFlag
}

func (o *solveOptions) addRegistryFlag(cmd *cobra.Command) {
	cmd.Flags().StringArrayVar(&o.registries, "registry", nil, "ask this `REGISTRY` first: a URL, a directory, or the name of one that is set up")
}

func (o *solveOptions) addFlags(cmd *cobra.Command) {
	o.addRegistryFlag(cmd)
	cmd.Flags().Var(&o.onConflict, "on-conflict", "when the newest versions do not fit together: abort, earlier or guess")
	cmd.Flags().Var(&o.compiler, "chpl-version", "choose Mason packages for this Chapel compiler, not for the one on the PATH")
	_ = cmd.RegisterFlagCompletionFunc("on-conflict", cobra.FixedCompletions(conflictChoices(), cobra.ShellCompDirectiveNoFileComp))
}

func (o *solveOptions) choice() meta.ConflictChoice { return meta.ConflictChoice(o.onConflict) }

type conflictFlag meta.ConflictChoice

func conflictChoices() []string {
	return []string{string(meta.OnConflictAbort), string(meta.OnConflictEarlier), string(meta.OnConflictGuess)}
}

func (f *conflictFlag) String() string { return string(*f) }
func (f *conflictFlag) Type() string   { return "CHOICE" }

func (f *conflictFlag) Set(value string) error {
	if !slices.Contains(conflictChoices(), value) {
		return errors.New("it must be abort, earlier or guess")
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

func (a *app) versions(o *solveOptions) workflow.Versions {
	v := workflow.Versions{
		Git: a.systems().Git, Runner: a.runner, Note: a.console.Note,
		Registries: o.registries, Compiler: o.compiler.Version, OnConflict: o.choice(),
	}
	if a.console.CanAsk() && !a.json {
		v.Choose = a.askAboutConflict
	}
	return v
}

func (a *app) askAboutConflict(ctx context.Context, conflict *resolver.Conflict) meta.ConflictChoice {
	shown := *conflict.Refusal
	shown.Summary, shown.Next = strings.TrimPrefix(shown.Summary, "nothing was changed: "), strings.ReplaceAll(shown.Next, "--on-conflict ", "  ")
	a.console.Error(&shown)
	var choices []string
	for _, way := range conflict.Ways {
		choices = append(choices, string(way))
	}
	if answer := a.console.Choose(ctx, "\nHow do you want to go on?", append(choices, string(meta.OnConflictAbort))...); answer != "" {
		return meta.ConflictChoice(answer)
	}
	return meta.OnConflictAbort
}

// openVersioned is open, but also takes a directory that has only a newt, Ryppl or Mason manifest.
// isMeant is set by a command that is about nothing but versions.
func (a *app) openVersioned(ctx context.Context, isMeant bool) (*engine.Workspace, error) {
	w, err := workflow.OpenVersioned(ctx, a.env(), a.dir, a.top, isMeant)
	if isMeant && (errors.Is(err, engine.ErrNoProject) || err == nil && engine.ConfigPathIn(w.Dir) == "" && !workflow.HasOnlyManifest(w)) {
		return nil, errNoManifest
	}
	return w, err
}

var errNoManifest = refusal.New("there is no project here or above, and no project.yml, .ryppl/METADATA or Mason.toml",
	"start one with its first requirement: git scmproj get NAME --url URL")

// openOrHere is openVersioned for a command that also works where there is no project yet.
func (a *app) openOrHere(ctx context.Context) (*engine.Workspace, error) {
	w, err := workflow.OpenVersioned(ctx, a.env(), a.dir, a.top, true)
	if errors.Is(err, engine.ErrNoProject) {
		return engine.OpenAt(ctx, a.env(), a.dir)
	}
	return w, err
}

// bare is what "git scmproj" does with no command.
func (a *app) bare(cmd *cobra.Command) error {
	if w, err := a.openVersioned(cmd.Context(), false); err == nil && workflow.HasOnlyManifest(w) {
		return a.resolve(cmd.Context(), w, &solveOptions{}, resolver.Request{}, engine.Request{Command: "resolve"})
	}
	return cmd.Help()
}

// resolve solves, checks out and reports.
func (a *app) resolve(ctx context.Context, w *engine.Workspace, options *solveOptions, request resolver.Request, run engine.Request) error {
	run.Selection, run.DryRun = a.selection(), a.dryRun
	plan, result, err := a.versions(options).Resolve(ctx, w, request, run)
	if err := a.report(result, err); err != nil {
		return err
	}
	for _, name := range request.Remove {
		if kept, err := plan.Find(name); err == nil {
			a.console.Note(fmt.Sprintf("%s stays, since others require it: git scmproj why %s", kept.Name, refusal.Word(kept.Name)))
		}
	}
	packages := refusal.Count(len(plan.Packages), "package")
	switch {
	case len(plan.Packages) == 0:
		a.done("The project requires no versions.")
	case len(plan.Files) == 0:
		a.done("Resolved " + packages + "; no version changed.")
	default:
		a.done("Resolved and pinned " + packages + ".")
	}
	return nil
}

// currentSolution returns what resolve would give, and says so if that is not what is recorded.
func (a *app) currentSolution(ctx context.Context, options *solveOptions) (*resolver.Resolution, error) {
	w, err := a.openVersioned(ctx, true)
	if err != nil {
		return nil, err
	}
	v := a.versions(options)
	v.Choose = nil
	resolution, err := v.Solve(ctx, w, resolver.Request{})
	if err != nil {
		return nil, err
	}
	if len(resolution.Changes) > 0 {
		a.console.Note("This is not installed yet; to have it: git scmproj resolve")
	} else if len(resolution.Packages) == 0 {
		a.console.Note("The project requires no versions; for its components: git scmproj list")
	}
	return resolution, nil
}

// parseWant reads NAME[@VERSION], and the spellings of METADATA: NAME>=1.0, NAME (1.0) and NAME:1.0.
func parseWant(word string) resolver.Want {
	if at := strings.LastIndex(word, "@"); at > 0 {
		return resolver.Want{Name: word[:at], Version: word[at+1:]}
	}
	if at := strings.IndexAny(word, "<>=!^~(:"); at > 0 {
		return resolver.Want{Name: strings.TrimSpace(word[:at]), Version: strings.Trim(word[at:], ":() ")}
	}
	return resolver.Want{Name: word}
}

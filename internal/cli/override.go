package cli

import (
	"context"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/engine"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/repourl"
	"github.com/scmproj/git-scmproj/internal/ui"
	"github.com/scmproj/git-scmproj/internal/workflow"
	"github.com/scmproj/git-scmproj/meta"
)

func newOverrideCommand(a *app) *cobra.Command {
	var unset bool
	cmd := &cobra.Command{
		Use:   "override [COMPONENT [KEY=VALUE...]]",
		Short: "Change a component's settings on this machine only",
		Long: `Write settings into the project's local file, which is never committed. Any key of a component will
do, and skip=true leaves it out. An empty value restores the key's default. A new name with a url makes
a personal component. With no KEY=VALUE, list the overrides.

No tree moves until you run "checkout".`,
		Example: `  git scmproj override engine url=git@example.com:me/engine.git branch=my-work
  git scmproj override manual skip=true
  git scmproj override --unset engine branch
  git scmproj override`,
		ValidArgsFunction: func(cmd *cobra.Command, args []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
			if len(args) > 0 {
				return nil, cobra.ShellCompDirectiveNoFileComp
			}
			return a.completeComponents(cmd, args, typed)
		},
		RunE: func(cmd *cobra.Command, args []string) error { return a.override(cmd.Context(), unset, args) },
	}
	cmd.Flags().BoolVar(&unset, "unset", false, "remove the overrides of the KEYs that follow COMPONENT, or all of its overrides")
	return cmd
}

func (a *app) override(ctx context.Context, unset bool, args []string) error {
	if unset && len(args) == 0 || strings.Contains(first(args), "=") {
		return usageError("name the component first")
	}
	var settings []meta.Setting
	for _, arg := range args[min(1, len(args)):] {
		key, value, hasValue := strings.Cut(arg, "=")
		if unset && hasValue {
			return usageError("--unset takes keys without values: " + key)
		}
		if !unset && !hasValue {
			return usageError(fmt.Sprintf("%q is not KEY=VALUE", arg))
		}
		settings = append(settings, meta.Setting{Key: strings.TrimSpace(key), Value: strings.TrimSpace(value)})
	}
	w, err := a.open(ctx)
	if err != nil {
		return err
	}
	var result *engine.Result
	switch {
	case unset:
		result, err = workflow.UnsetOverrides(ctx, w, args[0], args[1:], a.dryRun)
	case len(settings) > 0:
		result, err = workflow.SetOverrides(ctx, w, args[0], settings, a.dryRun)
	default:
		return a.listOverrides(ctx, w, first(args))
	}
	if err := a.report(result, err); err != nil {
		return err
	}
	a.warnOfRelativeURL(ctx, w, args[0], settings)
	if len(result.Files) == 0 {
		a.done("Nothing has changed.")
	} else {
		a.done("Changed on this machine only. Next: git scmproj checkout")
	}
	return nil
}

// warnOfRelativeURL catches a path that was meant from the current directory.
func (a *app) warnOfRelativeURL(ctx context.Context, w *engine.Workspace, word string, settings []meta.Setting) {
	for _, s := range settings {
		if s.Key != "url" || !repourl.IsRelative(s.Value) || w.Repo == nil {
			continue
		}
		origin, _ := w.Repo.Origin(ctx)
		if _, err := os.Stat(a.path(s.Value)); err == nil && (origin != "" || a.dir != w.Dir) {
			a.warn(s.Value + " starts from the project's origin, not from here\nif you meant the directory: git scmproj override " +
				refusal.Word(word) + " " + refusal.Word("url="+a.path(s.Value)))
		}
	}
}

func (a *app) listOverrides(ctx context.Context, w *engine.Workspace, word string) error {
	overrides, err := workflow.Overrides(ctx, w, word)
	if err != nil {
		return err
	}
	if a.json {
		return ui.JSON(a.console, struct {
			Overrides []workflow.Override `json:"overrides"`
		}{overrides})
	}
	if len(overrides) == 0 {
		a.console.Note("There are no overrides.")
	}
	rows := make([]ui.Row, len(overrides))
	for i, o := range overrides {
		name := o.Component
		if o.Project != "." {
			name += " (in " + o.Project + ")"
		}
		rows[i] = ui.Row{{Text: name, Style: ui.Bold}, {Text: o.Key + " = " + o.Value}}
	}
	a.console.Table(rows)
	return nil
}

package cli

import (
	"context"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/cli/ui"
	"github.com/scmproj/git-scmproj/internal/command/project"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/meta"
)

func newOverrideCommand(inv *invocation) *cobra.Command {
	var unset bool
	cmd := &cobra.Command{
		Use:   "override [COMPONENT [KEY=VALUE...]]",
		Short: "Change a component's settings on this machine only",
		Long: `Store settings for a component in the local file, which is never committed.
They apply from the next checkout. With no KEY=VALUE, list the overrides.

Any key of a component works, and skip=true leaves it out. An empty value
restores the default. A new name with a url adds a personal component.`,
		Example: `  git scmproj override engine url=git@example.com:me/engine.git branch=my-work
  git scmproj override --unset engine branch`,
		ValidArgsFunction: inv.completeComponentFirst,
		RunE:              func(cmd *cobra.Command, args []string) error { return inv.override(cmd.Context(), unset, args) },
	}
	cmd.Flags().BoolVar(&unset, "unset", false, "remove the component's overrides of these KEYs, or all")
	return cmd
}

func (inv *invocation) override(ctx context.Context, unset bool, args []string) error {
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
	var result *engine.Result
	var err error
	switch {
	case unset:
		result, err = inv.app().UnsetOverrides(ctx, args[0], args[1:])
	case len(settings) > 0:
		result, err = inv.app().SetOverrides(ctx, args[0], settings)
	default:
		return inv.listOverrides(ctx, first(args))
	}
	return inv.report(result, err, func() {
		if len(result.Files) == 0 {
			inv.done("Nothing has changed.")
		} else {
			inv.done("Changed on this machine only. Next: git scmproj checkout")
		}
	})
}

func (inv *invocation) listOverrides(ctx context.Context, word string) error {
	overrides, err := inv.app().Overrides(ctx, word)
	if err != nil {
		return err
	}
	return show(inv, struct {
		Overrides []project.Override `json:"overrides"`
	}{overrides}, func() {
		if len(overrides) == 0 {
			inv.console.Note("There are no overrides.")
		}
		rows := make([]ui.Row, len(overrides))
		for i, o := range overrides {
			name := o.Component
			if o.Project != "." {
				name += " (in " + o.Project + ")"
			}
			rows[i] = ui.Row{{Text: name, Style: ui.Bold}, {Text: o.Key + " = " + o.Value}}
		}
		inv.console.Table(rows)
	})
}

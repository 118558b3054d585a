package cli

import (
	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/app"
	"github.com/scmproj/git-scmproj/internal/cli/ui"
	"github.com/scmproj/git-scmproj/internal/command/topic"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

// completeGlobalFlags teaches the flags that work everywhere their values.
func (inv *invocation) completeGlobalFlags(root *cobra.Command) {
	completeFlag(root, "color", string(ui.ColorAuto), string(ui.ColorAlways), string(ui.ColorNever))
	completeFlagWith(root, "subset", inv.completeFrom(func(s *workspace.Survey) []cobra.Completion { return append(s.Root.Subsets(), "all") }))
	completeFlagWith(root, "alt", inv.completeFrom(func(s *workspace.Survey) []cobra.Completion { return s.Root.Config.Alts }))
}

// completeFlag offers these values for a flag.
func completeFlag(cmd *cobra.Command, flag string, values ...string) {
	completeFlagWith(cmd, flag, cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp))
}

func completeFlagWith(cmd *cobra.Command, flag string, complete cobra.CompletionFunc) {
	// It fails only for a flag that does not exist, which the tests of completion would show.
	_ = cmd.RegisterFlagCompletionFunc(flag, complete)
}

// completeComponents is the ValidArgsFunction of a command that takes components.
func (inv *invocation) completeComponents(cmd *cobra.Command, args []string, word string) ([]cobra.Completion, cobra.ShellCompDirective) {
	return inv.completeFrom(func(survey *workspace.Survey) []cobra.Completion {
		var names []cobra.Completion
		for _, c := range survey.Components {
			name, path := ui.Safe(c.Name), ui.Safe(c.Path)
			if c.Project == survey.Root {
				names = append(names, cobra.CompletionWithDesc(name, path))
			}
			// Paths would only double the list, until the user starts to type one.
			if c.Project != survey.Root || word != "" && path != name {
				names = append(names, path)
			}
		}
		return names
	})(cmd, args, word)
}

// completeFrom offers words from the meta files, and stays silent where there are none.
func (inv *invocation) completeFrom(words func(*workspace.Survey) []cobra.Completion) cobra.CompletionFunc {
	return func(cmd *cobra.Command, _ []string, _ string) ([]cobra.Completion, cobra.ShellCompDirective) {
		if survey := inv.surveyToComplete(cmd); survey != nil {
			return words(survey), cobra.ShellCompDirectiveNoFileComp
		}
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
}

func (inv *invocation) surveyToComplete(cmd *cobra.Command) *workspace.Survey {
	if inv.start(cmd) != nil {
		return nil
	}
	// No warning or progress may reach the shell.
	silent := app.New(inv.options())
	inv.closers = append(inv.closers, silent.Close)
	w, err := silent.Open(cmd.Context())
	if err != nil {
		return nil
	}
	survey, _ := w.Load(cmd.Context(), workspace.Selection{IgnorePins: true})
	return survey
}

// completeComponentFirst is the ValidArgsFunction of a command whose first argument is a component.
func (inv *invocation) completeComponentFirst(cmd *cobra.Command, args []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
	if len(args) > 0 {
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
	return inv.completeComponents(cmd, args, typed)
}

// completeBranches offers the root's branches.
func (inv *invocation) completeBranches(cmd *cobra.Command, _ []string, _ string) ([]cobra.Completion, cobra.ShellCompDirective) {
	var names []cobra.Completion
	if survey := inv.surveyToComplete(cmd); survey != nil {
		names = topic.BranchNames(cmd.Context(), survey.Root.Repo)
	}
	return names, cobra.ShellCompDirectiveNoFileComp
}

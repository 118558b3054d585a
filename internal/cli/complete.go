package cli

import (
	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/engine"
	"github.com/scmproj/git-scmproj/internal/ui"
)

// completeGlobalFlags teaches the flags that work everywhere their values.
func (a *app) completeGlobalFlags(root *cobra.Command) {
	colors := []cobra.Completion{string(ui.ColorAuto), string(ui.ColorAlways), string(ui.ColorNever)}
	for flag, complete := range map[string]cobra.CompletionFunc{
		"subset": a.completeFrom(func(s *engine.Survey) []cobra.Completion { return append(s.Root.Subsets(), "all") }),
		"alt":    a.completeFrom(func(s *engine.Survey) []cobra.Completion { return s.Root.Config.Alts }),
		"color":  cobra.FixedCompletions(colors, cobra.ShellCompDirectiveNoFileComp),
	} {
		// It fails only for a flag that does not exist, which the tests of completion would show.
		_ = root.RegisterFlagCompletionFunc(flag, complete)
	}
}

// completeComponents is the ValidArgsFunction of a command that takes components.
func (a *app) completeComponents(cmd *cobra.Command, args []string, word string) ([]cobra.Completion, cobra.ShellCompDirective) {
	return a.completeFrom(func(survey *engine.Survey) []cobra.Completion {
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
func (a *app) completeFrom(words func(*engine.Survey) []cobra.Completion) cobra.CompletionFunc {
	return func(cmd *cobra.Command, _ []string, _ string) ([]cobra.Completion, cobra.ShellCompDirective) {
		if survey := a.surveyToComplete(cmd); survey != nil {
			return words(survey), cobra.ShellCompDirectiveNoFileComp
		}
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
}

func (a *app) surveyToComplete(cmd *cobra.Command) *engine.Survey {
	if a.start(cmd) != nil {
		return nil
	}
	w, err := engine.Open(cmd.Context(), a.systems().Env(), a.dir, a.top)
	if err != nil {
		return nil
	}
	survey, _ := w.Load(cmd.Context(), engine.Selection{IgnorePins: true})
	return survey
}

package cli

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/command/tag"
)

func newDescribeCommand(inv *invocation) *cobra.Command {
	var options tag.DescribeOptions
	var mark string
	var abbrev int
	cmd := &cobra.Command{
		Use:   "describe [--dirty[=MARK] | REV]",
		Short: "Name the workspace after the root's nearest tag",
		Long: `Print what "git describe" does for the root, or with no annotated tag take a
lightweight one. With --dirty the name ends in -dirty if any repository has a
changed file, or a component is missing or not at its pin.`,
		Example: `  git scmproj describe --dirty
  git scmproj describe --always --long --match 'v*' --dirty=+`,
		Args:              cobra.MaximumNArgs(1),
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, args []string) error {
			if cmd.Flags().Changed("dirty") {
				options.Mark = &mark
			}
			if cmd.Flags().Changed("abbrev") {
				options.Abbrev = &abbrev
			}
			return inv.describe(cmd.Context(), options, args)
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&mark, "dirty", "", "add `MARK` if the workspace differs from the root's HEAD")
	flags.Lookup("dirty").NoOptDefVal = "-dirty"
	flags.BoolVar(&options.Tags, "tags", false, "count lightweight tags like annotated ones")
	flags.BoolVar(&options.Always, "always", false, "print the commit's id if there is no tag")
	flags.BoolVar(&options.Long, "long", false, "print the distance and the id even at a tag")
	flags.BoolVar(&options.FirstParent, "first-parent", false, "follow only the first parent of a merge")
	flags.BoolVar(&options.ExactMatch, "exact-match", false, "use only a tag of the commit itself")
	flags.StringArrayVar(&options.Match, "match", nil, "use only tags that match `PATTERN`; may repeat")
	flags.StringArrayVar(&options.Exclude, "exclude", nil, "use no tag that matches `PATTERN`; may repeat")
	flags.IntVar(&abbrev, "abbrev", 0, "print at least `N` digits of the id; with 0, only the tag")
	return cmd
}

func (inv *invocation) describe(ctx context.Context, options tag.DescribeOptions, args []string) error {
	switch {
	case options.Long && options.Abbrev != nil && *options.Abbrev == 0:
		return usageError("--long does not go with --abbrev=0")
	case len(args) > 0 && options.Mark != nil:
		return usageError("--dirty is about what is checked out, and takes no revision")
	case len(args) > 0:
		options.Revision = args[0]
	}
	description, err := inv.app().Describe(ctx, options)
	if err != nil {
		return err
	}
	return show(inv, description, func() { inv.console.Say(description.Name) })
}

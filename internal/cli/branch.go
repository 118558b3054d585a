package cli

import (
	"context"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/cli/ui"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/workspace/topics"
)

type branchOptions struct {
	deletes, forces, prunes bool
}

func newBranchCommand(inv *invocation) *cobra.Command {
	var options branchOptions
	cmd := &cobra.Command{
		Use:   "branch [(-d | -D) NAME... | --prune]",
		Short: "List the topic branches, or delete those that have landed",
		Long: `List each topic (a branch of one name in several repositories), and whether it
is unpublished, published or has landed: merged, rebased or squashed into the
default branch.

-d and --prune delete only local branches. "git scmproj undo" restores them.`,
		Example: `  git scmproj branch
  git scmproj branch -d faster-reads`,
		ValidArgsFunction: inv.completeBranches,
		RunE:              func(cmd *cobra.Command, args []string) error { return inv.branch(cmd.Context(), options, args) },
	}
	flags := cmd.Flags()
	flags.BoolVarP(&options.deletes, "delete", "d", false, "delete the named topics, if they have landed")
	flags.BoolVarP(&options.forces, "force-delete", "D", false, "delete the named topics, landed or not")
	flags.BoolVar(&options.prunes, "prune", false, "delete every topic that has landed")
	cmd.MarkFlagsMutuallyExclusive("delete", "prune")
	cmd.MarkFlagsMutuallyExclusive("force-delete", "prune")
	return cmd
}

func (inv *invocation) branch(ctx context.Context, options branchOptions, names []string) error {
	switch takesNames := options.deletes || options.forces; {
	case takesNames && len(names) == 0:
		return usageError("name the topics to delete; or for all that have landed: git scmproj branch --prune")
	case !takesNames && len(names) > 0:
		return usageError("branch takes names only with -d or -D; to start one: git scmproj switch -c " + refusal.Word(names[0]))
	case !takesNames && !options.prunes:
		report, err := inv.app().Topics(ctx)
		if err != nil {
			return err
		}
		return show(inv, report, func() { inv.printTopics(report.Topics) })
	}
	report, err := inv.app().DeleteTopics(ctx, names, options.forces)
	if err != nil {
		return inv.refuse(err)
	}
	return show(inv, report, func() { inv.printDeleted(report.Deleted) })
}

func (inv *invocation) printTopics(all []*topics.Topic) {
	var rows []ui.Row
	for _, topic := range all {
		style := map[topics.Standing]ui.Style{topics.Unpublished: ui.Yellow, topics.Landed: ui.Green}[topic.Standing]
		rows = append(rows, ui.Row{currentCell(topic.Name, topic.Current), {Text: string(topic.Standing), Style: style}, {Text: repositoriesOf(topic)}})
	}
	inv.console.Table(rows)
	if len(all) == 0 {
		inv.console.Done("There are no topics. To start one: git scmproj switch -c BRANCH")
	} else if slices.ContainsFunc(all, func(topic *topics.Topic) bool { return topic.Standing == topics.Landed && !topic.Current }) {
		inv.console.Done("Next: git scmproj branch --prune")
	}
}

// currentCell marks the one of a list that the user is on, as git does.
func currentCell(name string, isCurrent bool) ui.Cell {
	if isCurrent {
		return ui.Cell{Text: "* " + name, Style: ui.Bold}
	}
	return ui.Cell{Text: "  " + name, Style: ui.Bold}
}

// repositoriesOf lists a topic's repositories, each with its own state where that differs from the topic's.
func repositoriesOf(topic *topics.Topic) string {
	var parts []string
	for _, share := range topic.Repositories {
		if share.Standing != topic.Standing {
			share.Path += " (" + string(share.Standing) + ")"
		}
		parts = append(parts, share.Path)
	}
	return strings.Join(parts, ", ")
}

func (inv *invocation) printDeleted(deleted []*topics.Topic) {
	var rows []ui.Row
	for _, topic := range deleted {
		for _, share := range topic.Repositories {
			rows = append(rows, ui.Row{{Text: share.Path, Style: ui.Bold}, inv.verbCell("deleted", "delete"), {Text: topic.Name + ", was " + share.Tip.Short()}})
		}
	}
	if inv.printChanges(rows); len(deleted) == 0 {
		inv.console.Done("No topic is left to delete that has landed.")
	}
}

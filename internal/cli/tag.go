package cli

import (
	"context"
	"strings"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/app"
	"github.com/scmproj/git-scmproj/internal/cli/ui"
	"github.com/scmproj/git-scmproj/internal/command/tag"
)

type tagOptions struct {
	app.TagOptions
	paragraphs []string
	deletes    bool
}

type tagListDocument struct {
	Tags []string `json:"tags"`
}

func newTagCommand(inv *invocation) *cobra.Command {
	var options tagOptions
	cmd := &cobra.Command{
		Use:   "tag [--all] [NAME [REV] | -d NAME]",
		Short: "Tag the root, and every component at its pin",
		Long: `Tag the root's HEAD, or REV, as "git tag" does. With --all, each git component
gets the tag too, at its pin. With no NAME, list the root's tags.
"git scmproj publish --tags" pushes them.`,
		Example:           `  git scmproj tag v1.0 -m "First release" --all`,
		Args:              cobra.MaximumNArgs(2),
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE:              func(cmd *cobra.Command, args []string) error { return inv.tag(cmd.Context(), options, args) },
	}
	flags := cmd.Flags()
	flags.BoolVar(&options.All, "all", false, "also in every component, at its pin")
	flags.StringArrayVarP(&options.paragraphs, "message", "m", nil, "annotate the tag with `MESSAGE`; each -m is a paragraph")
	flags.BoolVarP(&options.Annotate, "annotate", "a", false, "annotate the tag; without -m, in your editor")
	flags.BoolVarP(&options.Sign, "sign", "s", false, "sign the tag (git setting: tag.gpgSign)")
	flags.StringVarP(&options.Key, "local-user", "u", "", "sign the tag with `KEY`")
	flags.BoolVar(&options.NoSign, "no-sign", false, "do not sign, whatever the settings say")
	flags.BoolVarP(&options.deletes, "delete", "d", false, "delete the tag here, but on no remote")
	cmd.MarkFlagsMutuallyExclusive("no-sign", "sign")
	cmd.MarkFlagsMutuallyExclusive("no-sign", "local-user")
	for _, other := range []string{"message", "annotate", "sign", "local-user", "no-sign"} {
		cmd.MarkFlagsMutuallyExclusive("delete", other)
	}
	return cmd
}

func (inv *invocation) tag(ctx context.Context, options tagOptions, args []string) error {
	options.Message, options.HasMessage = strings.Join(options.paragraphs, "\n\n"), len(options.paragraphs) > 0
	switch {
	case options.deletes && len(args) != 1:
		return usageError("-d takes the name of one tag")
	case options.deletes:
		report, err := inv.app().DeleteTag(ctx, args[0], options.All)
		return inv.reportTag(report, err, inv.verbCell("deleted", "delete"), "To have it back: git scmproj undo")
	case len(args) == 0 && (options.All || options.HasMessage || options.Annotate || options.Sign || options.Key != ""):
		return usageError("the tag needs a name")
	case len(args) == 0:
		return inv.listTags(ctx)
	case len(args) == 2:
		options.Revision = args[1]
	}
	options.Name, options.Streams = args[0], inv.editorStreams()
	report, err := inv.app().Tag(ctx, options.TagOptions)
	if err == nil && report.IsAnnotated {
		defer inv.noteInDryRun("A dry run opens no editor and signs nothing, so it cannot tell whether either fails.")
	}
	return inv.reportTag(report, err, inv.verbCell("tagged", "tag"), "To push it: git scmproj publish --tags")
}

func (inv *invocation) listTags(ctx context.Context) error {
	names, err := inv.app().Tags(ctx)
	if err != nil {
		return err
	}
	return show(inv, tagListDocument{names}, func() {
		for _, name := range names {
			inv.console.Say(name)
		}
	})
}

func (inv *invocation) reportTag(report *tag.Report, err error, verb ui.Cell, closing string) error {
	if err != nil {
		return inv.refuse(err)
	}
	return show(inv, report, func() {
		var rows []ui.Row
		for _, entry := range report.Repositories {
			row := ui.Row{{Text: entry.Path, Style: ui.Bold}, verb, {Text: report.Name + " at " + entry.Revision.Short()}}
			if entry.LeftOut != "" {
				row[1], row[2].Text = ui.Cell{Text: "no tag", Style: ui.Yellow}, entry.LeftOut
			}
			rows = append(rows, row)
		}
		inv.printChanges(rows)
		inv.done(closing)
	})
}

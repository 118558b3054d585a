package cli

import (
	"cmp"
	"context"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/app"
	"github.com/scmproj/git-scmproj/internal/cli/ui"
	"github.com/scmproj/git-scmproj/internal/command/publish"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

type publishOptions struct {
	app.PublishOptions
	check, merged bool
}

type publishDocument struct {
	*publish.Report
	Refusals []refusal.Reason `json:"refusals"`
}

func newPublishCommand(inv *invocation) *cobra.Command {
	var options publishOptions
	cmd := &cobra.Command{
		Use:     "publish [--review | --check [REV...]]",
		Aliases: []string{"push", "project-publish"},
		Short:   "Push the components, then the root",
		Long: `Push each component whose pinned commit is not on its remote yet, and then the
root. The root is pushed only once others can get all of its pins. When the
root is on a topic branch, the components are pushed to a branch of the same
name.

With --check nothing is pushed: it asks the remotes for the pins of the root's
HEAD, or of each REV.`,
		Example: `  git scmproj publish
  git scmproj publish --check --merged`,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE:              func(cmd *cobra.Command, args []string) error { return inv.publish(cmd.Context(), options, args) },
	}
	flags := cmd.Flags()
	flags.BoolVar(&options.check, "check", false, "push nothing; exit with 1 if a remote lacks a pin")
	flags.BoolVar(&options.merged, "merged", false, "with --check: each pin must be on the followed branch or a tag")
	addPushFlags(cmd, &options.Lease, &options.Remote)
	flags.BoolVar(&options.Recheck, "recheck", false, "also check the pins that did not change, and push the missing ones")
	flags.BoolVar(&options.Tags, "tags", false, "also push the root's tags, in the components too")
	flags.BoolVar(&options.Review, "review", false, "upload the commits to Gerrit, and push no branch")
	flags.StringVar(&options.Topic, "topic", "", "with --review: Gerrit's topic `NAME`; by default the root's branch")
	flags.StringArrayVar(&options.Reviewers, "reviewer", nil, "with --review: add the reviewer `NAME`; may repeat")
	cmd.MarkFlagsMutuallyExclusive("review", "check")
	for _, other := range []string{"force-with-lease", "recheck", "remote", "tags"} {
		cmd.MarkFlagsMutuallyExclusive("check", other)
		cmd.MarkFlagsMutuallyExclusive("review", other)
	}
	return cmd
}

func (inv *invocation) publish(ctx context.Context, options publishOptions, revisions []string) error {
	if !options.check && options.merged {
		return usageError("--merged goes with --check")
	}
	if !options.Review && (options.Topic != "" || len(options.Reviewers) > 0) {
		return usageError("--topic and --reviewer go with --review")
	}
	if !options.check && len(revisions) > 0 {
		return usageError("publish pushes the current branch to its usual place, and takes a revision only with --check")
	}
	var report *publish.Report
	var err error
	if options.check {
		report, err = inv.app().CheckPins(ctx, publish.CheckOptions{Revisions: revisions, Merged: options.merged})
	} else {
		report, err = inv.app().Publish(ctx, options.PublishOptions)
	}
	if report == nil {
		return err
	}
	if report.HasPushed() {
		defer inv.noteInDryRun(pushUntold)
	}
	return cmp.Or(err, show(inv, publishDocument{report, refusalsOf(err)}, func() {
		switch inv.printPushes(report); {
		case err != nil:
		case report.DryRun:
			inv.console.Note(dryRunNote)
		case options.Tags:
			inv.console.Done(tagsSummary(report))
		case options.Review:
			inv.console.Done(reviewSummary(report))
		default:
			inv.console.Done(pinsSummary(report, options.merged))
		}
		if err == nil && report.AdvisesRecheck() {
			inv.console.Note("The pins that did not change went unchecked. To ask their remotes too: " + vcs.RecheckCommand)
		}
	}))
}

func (inv *invocation) printPushes(report *publish.Report) {
	inv.printPlacements(report.Branches)
	var rows []ui.Row
	for _, rewritten := range report.Rewritten {
		why := "with the new pins"
		if rewritten.ChangeIDs > 0 {
			why = "with a Change-Id for " + refusal.Count(rewritten.ChangeIDs, "commit")
		}
		rows = append(rows, ui.Row{{Text: rewritten.Path, Style: ui.Bold}, inv.verbCell("rewritten", "rewrite"), {Text: rewritten.From.Short() + " -> " + rewritten.To.Short() + ", " + why}})
	}
	for _, push := range report.Pushes {
		verb := inv.verbCell("pushed", "push")
		if push.UpToDate {
			verb = ui.Cell{Text: "up to date"}
		}
		what := push.Revision.Short()
		if push.Tag != "" {
			what = "tag " + push.Tag
		}
		rows = append(rows, ui.Row{{Text: push.Path, Style: ui.Bold}, verb, {Text: what + " -> " + push.To}})
	}
	for _, kept := range report.KeptTags {
		rows = append(rows, ui.Row{{Text: kept.Path, Style: ui.Bold}, {Text: "not pushed", Style: ui.Yellow}, {Text: "tag " + kept.Tag + ": " + kept.Why}})
	}
	for _, upload := range report.Uploads {
		rows = append(rows, ui.Row{{Text: upload.Path, Style: ui.Bold}, inv.verbCell("uploaded", "upload"), {Text: refusal.List(upload.Files) + " (git-lfs)"}})
	}
	inv.printRows(rows)
	for _, push := range report.Pushes {
		if push.Said != "" {
			inv.console.Note(push.Path + ": " + push.Said)
		}
	}
}

func tagsSummary(report *publish.Report) string {
	if slices.ContainsFunc(report.Pushes, func(push publish.Push) bool { return push.Tag != "" }) {
		return "The tags are published."
	}
	return "There is no tag to push."
}

func reviewSummary(report *publish.Report) string {
	switch {
	case len(report.Pushes) == 0:
		return "There is nothing to upload."
	case report.Topic == "":
		return "Gerrit has the commits."
	}
	return "Gerrit has the commits, under the topic " + report.Topic + "."
}

func pinsSummary(report *publish.Report, merged bool) string {
	asked, forked, unasked := report.CountPins()
	state := "published"
	if merged {
		state = "merged"
	}
	if forked > 0 {
		state += ", " + strconv.Itoa(forked) + " only in a fork"
	}
	if unasked > 0 {
		state += "; " + refusal.Count(unasked, "skipped component") + " went unchecked"
	}
	switch {
	case len(report.Pins) == 0:
		return "The project has no pins."
	case asked == 1:
		return "1 pin is " + state + "."
	case asked == len(report.Pins):
		return allOf(asked, "pin") + " are " + state + "."
	default:
		return strconv.Itoa(asked) + " pins are " + state + "."
	}
}

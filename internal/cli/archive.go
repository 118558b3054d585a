package cli

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/cli/ui"
	"github.com/scmproj/git-scmproj/internal/command/archive"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/packing"
	"github.com/scmproj/git-scmproj/internal/text/vet"
)

type archiveDocument struct {
	DryRun bool           `json:"dryRun"`
	Output string         `json:"output"`
	Format packing.Format `json:"format"`
	*archive.Result
}

func newArchiveCommand(inv *invocation) *cobra.Command {
	var output, format, prefix string
	cmd := &cobra.Command{
		Use:   "archive [REV] -o FILE",
		Short: "Write the root and all components into one tar or zip",
		Long: `Write a commit of the root, by default HEAD, and every component at its pin
into one file. Nothing is checked out, and the same commit gives the same bytes
on any machine.`,
		Example: `  git scmproj archive v2.0 -o shop-2.0.tar.gz --prefix shop-2.0/
  git scmproj archive -o - | xz > shop.tar.xz`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			options, err := inv.archiveOptions(output, format, prefix)
			if err != nil {
				return err
			}
			return inv.archive(cmd.Context(), revisionOrHead(args), output, options)
		},
	}
	cmd.Flags().StringVarP(&output, "output", "o", "", "write to `FILE`, or with - to standard output")
	cmd.Flags().StringVar(&format, "format", "", "the `FORMAT`, if the name does not tell it: tar, tar.gz, tgz or zip")
	cmd.Flags().StringVar(&prefix, "prefix", "", "put `PREFIX` before each path; end it with / for a directory")
	completeFlag(cmd, "format", "tar", "tar.gz", "tgz", "zip")
	return cmd
}

func (inv *invocation) archiveOptions(output, format, prefix string) (options archive.Options, err error) {
	switch options.Format = packing.FormatOf(output); {
	case output == "":
		return options, usageError("say where the archive goes: -o FILE")
	case format != "":
		if options.Format = packing.FormatOf("." + format); options.Format == "" {
			return options, usageError(vet.Quote(format) + " is not a format: use tar, tar.gz, tgz or zip")
		}
	case output == "-":
		options.Format = packing.Tar
	case options.Format == "":
		return options, usageError(vet.Quote(output) + " does not end in .tar, .tar.gz, .tgz or .zip: rename it, or give --format")
	}
	if options.Prefix, err = archive.CleanPrefix(prefix); err != nil {
		return options, usageError("--prefix: " + err.Error())
	}
	switch {
	case output != "-":
		options.File = inv.path(output)
	case !inv.isForPerson():
		return options, usageError("--json and -o - cannot share standard output")
	case inv.console.OutIsTerminal():
		return options, usageError("an archive is not for a terminal: redirect it, or give -o FILE")
	default:
		options.Stream, _ = inv.console.Unmasked()
		inv.console.KeepOutClear()
	}
	return options, nil
}

func (inv *invocation) archive(ctx context.Context, revision, output string, options archive.Options) error {
	result, err := inv.app().Archive(ctx, revision, options)
	if err != nil {
		return inv.refuse(err)
	}
	return show(inv, archiveDocument{inv.dryRun, output, options.Format, result}, func() {
		what := fmt.Sprintf("%s of %s", refusal.Count(result.Files, "file"), result.Commit.Short())
		if inv.dryRun {
			inv.console.Say("Would write " + what + " to " + output + ".")
		} else if options.File != "" {
			inv.done(fmt.Sprintf("Wrote %s to %s: %s, SHA-256 %s", what, output, ui.Size(result.Size), result.SHA256))
		}
		if result.WouldDownload > 0 {
			inv.console.Note("A dry run cannot tell whether git-lfs can download " + refusal.Count(result.WouldDownload, "file") + ".")
		}
	})
}

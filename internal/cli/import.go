package cli

import (
	"cmp"
	"context"
	"strings"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/convert/formats"
	"github.com/scmproj/git-scmproj/internal/convert/importer"
)

func newImportCommand(inv *invocation) *cobra.Command {
	var options importer.Options
	var check bool
	cmd := &cobra.Command{
		Use:   "import [FILE]",
		Short: "Convert from git submodules, west, vcstool or repo",
		Long: `Turn another tool's manifest into a project, and check it out. FILE is a
.gitmodules, a west.yml, a .repos or .rosinstall file, or repo's XML. With no
FILE, it looks for the manifest where you are.

Existing clones are kept, with your work in them. What cannot be converted is
listed. Importing again brings in the manifest's changes and keeps your own.`,
		Example: `  git scmproj import
  git scmproj import ros2.repos
  git scmproj import app/west.yml --check`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if check {
				return inv.checkImport(cmd.Context(), first(args), options)
			}
			imported, err := inv.app().Import(cmd.Context(), first(args), inv.console.In, options)
			return inv.reportImport(imported, options.Checkout.FilesOnly, err)
		},
	}
	flags := cmd.Flags()
	flags.Var((*formatFlag)(&options.Manifest.Format), "from", "read it as `FORMAT`: "+strings.Join(formats.Names(), ", "))
	completeFlag(cmd, "from", formats.Names()...)
	flags.BoolVar(&options.Checkout.FilesOnly, "no-checkout", false, "only write the meta files")
	flags.BoolVar(&check, "check", false, "change nothing, and exit with 1 if an import would change the meta files")
	flags.BoolVar(&options.DiscardEdits, "discard-edits", false, "let the manifest overwrite your edits since the last import")
	flags.StringVar(&options.Manifest.BaseURL, "manifest-url", "", "the `URL` of the manifest's repository, for its relative URLs")
	flags.BoolVar(&options.Checkout.KeepGoing, "keep-going", false, "import even if some components cannot be cloned")
	flags.IntVar(&options.Checkout.Depth, "depth", 0, "make new clones shallow, with `N` commits")
	return cmd
}

// A formatFlag is the name of a manifest format.
type formatFlag formats.Format

func (f *formatFlag) String() string { return string(*f) }
func (*formatFlag) Type() string     { return "format" }

func (f *formatFlag) Set(name string) error {
	format, err := formats.Named(name)
	*f = formatFlag(format)
	return err
}

func (inv *invocation) checkImport(ctx context.Context, word string, options importer.Options) error {
	inv.dryRun = true
	imported, wouldChange, err := inv.app().CheckImport(ctx, word, inv.console.In, options)
	if err != nil {
		return inv.refuse(err)
	}
	err = show(inv, newImportDocument(imported, nil), func() {
		if !wouldChange {
			inv.console.Done("The project is up to date with " + imported.Source.Label + ".")
			return
		}
		inv.printResult(imported.Result)
		inv.console.Done("An import of " + imported.Source.Label + " would change the project; to do that, leave out --check.")
	})
	return cmp.Or(err, reportedIf(wouldChange))
}

package cli

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/convert/formats"
	"github.com/scmproj/git-scmproj/internal/convert/gitmodules"
	"github.com/scmproj/git-scmproj/internal/convert/source"
	"github.com/scmproj/git-scmproj/internal/engine"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/workflow"
	"github.com/scmproj/git-scmproj/meta"
)

func newImportCommand(inv *invocation) *cobra.Command {
	var options workflow.ImportOptions
	cmd := &cobra.Command{
		Use:   "import [FILE]",
		Short: "Move in from git submodules, west, vcstool or repo",
		Long: `Turn another tool's manifest into this project, and check it out. FILE is a .gitmodules, a west.yml,
a .repos or .rosinstall file, or repo's XML; - reads standard input. Without FILE, the manifest of the
repository or workspace that you are in is used. Clones that are in place already are adopted.

A full commit id becomes a pin, and any other revision the branch. What has no counterpart is listed.
Importing again brings in the manifest's changes and keeps your own.

A repository's own submodules are converted where they stand, with their branches, stashes and
changes, and the result is staged. Without FILE that uses no network. undo takes it back.`,
		Example: `  git scmproj import
  git scmproj import ros2.repos
  git scmproj import ../manifests/default.xml --no-checkout --offline`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if options.Checkout.Depth < 0 {
				return usageError("--depth must be 1 or more")
			}
			if err := inv.locateManifest(cmd.Context(), first(args), &options.Manifest); err != nil {
				return err
			}
			options.CloneSubmodules = len(args) > 0 && !inv.offline
			imported, err := inv.app().Import(cmd.Context(), options)
			return inv.reportImport(imported, options.Checkout.FilesOnly, err)
		},
	}
	flags := cmd.Flags()
	addFormatFlag(cmd, &options.Manifest.Format, "from", "read it as `FORMAT`, whatever it looks like: ")
	flags.BoolVar(&options.Checkout.FilesOnly, "no-checkout", false, "write the meta files, and leave every tree as it is")
	flags.BoolVar(&options.DiscardEdits, "discard-edits", false, "let the manifest win over what you changed since the last import")
	flags.StringVar(&options.Manifest.BaseURL, "manifest-url", "", "the `URL` of the manifest's repository, where its relative URLs start")
	flags.BoolVar(&options.Checkout.KeepGoing, "keep-going", false, "import, and check out what can be, even if some components fail")
	flags.IntVar(&options.Checkout.Depth, "depth", 0, "make new clones shallow, with `N` commits")
	return cmd
}

// locateManifest settles which file is read, and which directory becomes, or is, the project.
func (inv *invocation) locateManifest(ctx context.Context, arg string, request *source.Request) (err error) {
	request.Cwd, request.Git = inv.dir, inv.app().Git()
	info, statErr := os.Stat(inv.path(arg))
	switch {
	case arg == "":
		request.File, request.Root, err = source.Search(inv.dir, request.Format)
	case arg == "-":
		request.Data, err = io.ReadAll(io.LimitReader(inv.console.In, meta.MaxFileSize+1))
	case statErr != nil && strings.Contains(arg, "://"):
		return refusal.New("import reads a file, and downloads none", "download it first, or: curl -fsSL "+refusal.Word(arg)+" | git scmproj import -")
	case statErr == nil && info.IsDir():
		request.File, err = source.In(inv.path(arg), request.Format)
	case statErr == nil && info.Mode()&os.ModeNamedPipe != 0:
		request.Data, err = readPipe(inv.path(arg))
	default:
		request.File = inv.path(arg)
	}
	if err == nil && request.Root == "" {
		request.Root, err = inv.importRoot(ctx, request.File)
	}
	return err
}

// readPipe reads what a shell gives for <(COMMAND).
func readPipe(name string) ([]byte, error) {
	pipe, err := os.Open(name)
	if err != nil {
		return nil, err
	}
	defer pipe.Close()
	return io.ReadAll(io.LimitReader(pipe, meta.MaxFileSize+1))
}

// importRoot is the repository whose .gitmodules is named from inside it, or the nearest project, or this directory.
func (inv *invocation) importRoot(ctx context.Context, file string) (string, error) {
	if filepath.Base(file) == gitmodules.FileName {
		if inside, err := filepath.Rel(filepath.Dir(file), inv.dir); err == nil && filepath.IsLocal(inside) {
			if _, err := inv.app().Git().At(filepath.Dir(file)); err == nil {
				return filepath.Dir(file), nil
			}
		}
	}
	w, err := inv.app().Open(ctx)
	if errors.Is(err, engine.ErrNoProject) {
		return inv.dir, nil
	}
	if err != nil {
		return "", err
	}
	return w.Dir, nil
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

func addFormatFlag(cmd *cobra.Command, format *formats.Format, name, usage string) {
	cmd.Flags().Var((*formatFlag)(format), name, usage+strings.Join(formats.Names(), ", "))
	_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(formats.Names(), cobra.ShellCompDirectiveNoFileComp))
}

package cli

import (
	"cmp"
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/cli/manual"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
)

type manualDocument struct {
	DryRun bool     `json:"dryRun"`
	Files  []string `json:"files"`
}

func newInstallManualCommand(inv *invocation) *cobra.Command {
	return &cobra.Command{
		Use:   "install-manual [PREFIX]",
		Short: "Install the man pages and shell completions",
		Long: `Write the man pages and the completion scripts below PREFIX/share. The packages
include them; this is for a binary from "go install".

With no PREFIX, the man pages go beside the program's bin directory, and the
scripts into your data directory, usually ~/.local/share.`,
		Example: `  sudo git scmproj install-manual /usr/local`,
		Args:    cobra.MaximumNArgs(1),
		RunE:    func(cmd *cobra.Command, args []string) error { return inv.installManual(cmd.Root(), first(args)) },
	}
}

func (inv *invocation) installManual(root *cobra.Command, prefix string) error {
	pagesDir, scriptsDir, err := inv.manualDirs(prefix)
	if err != nil {
		return err
	}
	contents := manual.Files(root, pagesDir, scriptsDir)
	names := slices.Sorted(maps.Keys(contents))
	for _, name := range names {
		if inv.dryRun {
			if _, err = os.Lstat(name); errors.Is(err, fs.ErrNotExist) {
				err = nil
			}
		} else {
			err = files.Replace(name, []byte(contents[name]), 0o644)
		}
		if err != nil {
			return refusal.New("cannot write "+name+": "+cmp.Or(errors.Unwrap(err), err).Error(), "name a directory of your own: git scmproj install-manual ~/.local")
		}
	}
	return show(inv, manualDocument{DryRun: inv.dryRun, Files: names}, func() {
		if inv.dryRun {
			for _, name := range names {
				inv.console.Say("would write " + name)
			}
		}
		inv.done("Installed the man pages in " + filepath.Join(pagesDir, "man") + ", and the completions in " + scriptsDir + ".")
		inv.done("For zsh, put this before compinit: fpath+=(" + refusal.Word(filepath.Join(scriptsDir, "zsh", "site-functions")) + ")")
	})
}

func (inv *invocation) manualDirs(prefix string) (pages, scripts string, err error) {
	if prefix != "" {
		share := filepath.Join(inv.path(prefix), "share")
		return share, share, nil
	}
	program, err := os.Executable()
	if err != nil {
		return "", "", err
	}
	if scripts = os.Getenv("XDG_DATA_HOME"); scripts == "" {
		home, err := os.UserHomeDir()
		if err != nil {
			return "", "", err
		}
		scripts = filepath.Join(home, ".local", "share")
	}
	return filepath.Join(filepath.Dir(filepath.Dir(program)), "share"), scripts, nil
}

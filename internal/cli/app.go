package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/scmproj/git-scmproj/internal/engine"
	"github.com/scmproj/git-scmproj/internal/proc"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/ui"
	"github.com/scmproj/git-scmproj/internal/wiring"
)

// An app is what all commands share: the streams, the process runner and the flags that work everywhere.
type app struct {
	console *ui.Console
	runner  *proc.Runner
	// dir is absolute: where the command started, or what -C names.
	dir string

	jobs    int
	subsets []string
	alt     string
	top     bool
	json    bool
	dryRun  bool
	offline bool
	verbose bool

	started bool
	// tools is made when a command first needs a repository.
	tools *wiring.Tools
	// events feeds the live progress, once that is made.
	events func(engine.Event)
	// warned holds the warnings shown so far; a command may read one file twice.
	warned sync.Map
	// closers run, last first, once the command has ended and before its error is shown.
	closers []func()
}

func (a *app) addGlobalFlags(flags *pflag.FlagSet) {
	flags.StringVarP(&a.dir, "directory", "C", "", "run as if started in `DIR`")
	flags.BoolVar(&a.top, "top", false, "act on the outermost project, not the nearest")
	flags.IntVarP(&a.jobs, "jobs", "j", 0, "run `N` jobs in parallel (git setting: scmproj.jobs)")
	flags.StringSliceVar(&a.subsets, "subset", nil, "only the components in subset `NAME`; \"all\" is everything")
	flags.StringVar(&a.alt, "alt", "", "follow the branches of alt `NAME` (format v1)")
	flags.BoolVar(&a.json, "json", false, "print the result as one JSON document")
	flags.BoolVarP(&a.dryRun, "dry-run", "n", false, "show what would change, and change nothing")
	flags.BoolVar(&a.offline, "offline", false, "use no network")
	flags.BoolVarP(&a.console.Quiet, "quiet", "q", false, "print only results, warnings and errors")
	flags.BoolVarP(&a.verbose, "verbose", "v", false, "show each git or brz command")
	flags.Var(&a.console.Color, "color", "colour the output: auto, always or never")
	flags.Lookup("color").NoOptDefVal = string(ui.ColorAlways)
}

// start runs between the reading of the flags and the command.
func (a *app) start(cmd *cobra.Command) error {
	if err := cmd.ValidateRequiredFlags(); err != nil {
		return err
	}
	if err := cmd.ValidateFlagGroups(); err != nil {
		return err
	}
	if cmd.Flags().Changed("jobs") && a.jobs < 1 {
		return usageError("--jobs must be 1 or more")
	}
	a.started = true
	a.runner = &proc.Runner{Interactive: a.console.CanAsk()}
	if a.verbose {
		a.runner.Trace = a.trace
	}
	dir, err := filepath.Abs(a.dir)
	if err != nil {
		return refusal.New("the current directory is gone", "cd to one that exists")
	}
	if info, err := os.Stat(dir); err != nil || !info.IsDir() {
		return fmt.Errorf("%s is not a directory", dir)
	}
	a.dir = dir
	return nil
}

func (a *app) close() {
	for _, closer := range slices.Backward(a.closers) {
		closer()
	}
}

// path makes a path from the command line absolute.
func (a *app) path(arg string) string {
	if filepath.IsAbs(arg) {
		return filepath.Clean(arg)
	}
	return filepath.Join(a.dir, arg)
}

func (a *app) trace(dir string, argv []string) {
	words := make([]string, len(argv))
	for i, arg := range argv {
		words[i] = refusal.Word(arg)
	}
	if relative, err := filepath.Rel(a.dir, dir); err == nil {
		dir = relative
	}
	a.console.Trace(dir + "$ " + strings.Join(words, " "))
}

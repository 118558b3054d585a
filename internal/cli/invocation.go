package cli

import (
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/scmproj/git-scmproj/internal/app"
	"github.com/scmproj/git-scmproj/internal/cli/ui"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/proc"
	"github.com/scmproj/git-scmproj/internal/text/advice"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
)

// An invocation is what all commands share: the streams, the process runner and the flags that work everywhere.
type invocation struct {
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
	// afterN holds each number that followed a -n, and was read as a count.
	afterN []string

	started bool
	// entry is made when a command first needs it.
	entry *app.App
	// closers run, last first, once the command has ended and before its error is shown.
	closers []func()
}

func (inv *invocation) addGlobalFlags(flags *pflag.FlagSet) {
	flags.StringVarP(&inv.dir, "directory", "C", "", "run as if started in `DIR`")
	flags.BoolVar(&inv.top, "top", false, "act on the outermost project, not the nearest")
	flags.IntVarP(&inv.jobs, "jobs", "j", 0, "run `N` jobs in parallel (git setting: scmproj.jobs)")
	flags.StringSliceVar(&inv.subsets, "subset", nil, "only the components in subset `NAME`; \"all\" is everything, and -NAME leaves one out")
	flags.StringVar(&inv.alt, "alt", "", "follow the branches of alt `NAME` (format v1)")
	flags.BoolVar(&inv.json, "json", false, "print the result as one JSON document")
	flags.BoolVarP(&inv.dryRun, "dry-run", "n", false, "show what would change, and change nothing")
	flags.BoolVar(&inv.offline, "offline", false, "use no network")
	flags.BoolVarP(&inv.console.Quiet, "quiet", "q", false, "print only results, warnings and errors")
	flags.BoolVarP(&inv.verbose, "verbose", "v", false, "show each git or brz command")
	flags.Var(&inv.console.Color, "color", "colour the output: auto, always or never")
	flags.Lookup("color").NoOptDefVal = string(ui.ColorAlways)
}

// start runs between the reading of the flags and the command.
func (inv *invocation) start(cmd *cobra.Command) error {
	if err := cmd.ValidateRequiredFlags(); err != nil {
		return err
	}
	if err := cmd.ValidateFlagGroups(); err != nil {
		return err
	}
	if cmd.Flags().Changed("jobs") && inv.jobs < 1 {
		return usageError("--jobs must be 1 or more")
	}
	inv.started = true
	inv.runner = &proc.Runner{Interactive: inv.console.CanAsk() || proc.HasTerminal()}
	if inv.verbose {
		inv.runner.Trace = inv.trace
	}
	dir, err := app.StartDir(inv.dir)
	if err != nil {
		return err
	}
	inv.console.Place.Top = inv.top
	inv.console.Place, inv.dir = inv.console.Place.Below(inv.dir), dir
	return nil
}

// startedByGit fits the advice of a hook or a merge driver to the user's shell. git has left that directory
// for the top of the tree, and names it in GIT_PREFIX.
func (inv *invocation) startedByGit() {
	if prefix := os.Getenv("GIT_PREFIX"); filepath.IsLocal(prefix) {
		inv.console.Place.Dir = advice.Place{Dir: relpath.Between(prefix, ".")}.Below(inv.console.Place.Dir).Dir
	}
}

func (inv *invocation) close() {
	for _, closer := range slices.Backward(inv.closers) {
		closer()
	}
}

// path makes a path from the command line absolute.
func (inv *invocation) path(arg string) string { return inv.options().Path(arg) }

func (inv *invocation) trace(dir string, argv []string) {
	if relative, err := filepath.Rel(inv.dir, dir); err == nil {
		dir = relative
	}
	inv.console.Trace(dir + "$ " + refusal.Words(argv...))
}

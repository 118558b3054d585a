package cli

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/cli/ui"
	"github.com/scmproj/git-scmproj/internal/command/run"
	"github.com/scmproj/git-scmproj/internal/sys/proc"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

type runDocument struct {
	DryRun bool       `json:"dryRun"`
	Runs   []runEntry `json:"runs"`
}

// RelayedFields implements ui.Relay.
func (runDocument) RelayedFields() []string { return []string{"stdout", "stderr"} }

type runEntry struct {
	Name string `json:"name"`
	Path string `json:"path"`
	// Command is set in a dry run, and the rest otherwise. Status is -1 if the command did not start.
	Command string `json:"command,omitempty"`
	Status  int    `json:"status"`
	Stdout  string `json:"stdout"`
	Stderr  string `json:"stderr"`
}

func newRunCommand(inv *invocation) *cobra.Command {
	var choice run.Choice
	var command run.Command
	cmd := &cobra.Command{
		Use:     "run [flags] [--] COMMAND...",
		Aliases: []string{"foreach", "project-command", "pcmd"},
		Short:   "Run a command in each component",
		Long: `Run a command in each component, and stop at the first failure. One argument is
a line for sh; several are a program and its arguments. With -j, the commands
run in parallel.

Templates such as {COMPONENT}, {RELPATH}, {URL}, {BRANCH}, {REVISION} and
{PROJECT_ROOT} are filled in, and so is any key of the component. Each is in
the environment too, as in $SCMPROJ_URL.`,
		Example: `  git scmproj run git status --short
  git scmproj run 'git log --oneline {REVISION}..HEAD'
  git scmproj run -j 8 --changed --keep-going make test`,
		Args: func(_ *cobra.Command, args []string) error {
			if strings.TrimSpace(first(args)) == "" {
				return usageError("give the command to run")
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			command.Runner, command.Words = inv.runner, args
			return inv.runEverywhere(cmd.Context(), choice, command)
		},
	}
	flags := cmd.Flags()
	flags.SetInterspersed(false)
	flags.StringArrayVar(&choice.Only, "only", nil, "only in `COMPONENT`, and in its own components; may repeat")
	flags.BoolVar(&choice.Root, "root", false, "in the root too, before the components")
	flags.BoolVar(&choice.Changed, "changed", false, "only in components that have changes or are not at their pin")
	flags.BoolVar(&command.KeepGoing, "keep-going", false, "continue after a failure")
	completeFlagWith(cmd, "only", inv.completeComponents)
	return cmd
}

func (inv *invocation) runEverywhere(ctx context.Context, choice run.Choice, command run.Command) error {
	components, err := inv.app().Components(ctx, choice)
	if err != nil {
		return err
	}
	if len(components) == 0 && choice.Changed {
		inv.console.Note("No component has changed.")
	} else if len(components) == 0 {
		inv.console.Note("No component is checked out here.")
	}
	if inv.dryRun {
		return inv.showRuns(ctx, command, components)
	}
	var runs []run.Outcome
	err = render(inv, func() (runDocument, error) {
		document := runDocument{Runs: []runEntry{}}
		runs = command.Collect(ctx, components, max(inv.jobs, 1), func(ran run.Outcome) { document.Runs = append(document.Runs, newRunEntry(ran)) })
		return document, nil
	}, func() error {
		runs = inv.printRuns(ctx, command, components)
		return nil
	})
	return cmp.Or(err, context.Cause(ctx), run.Failure(runs, len(components)))
}

func newRunEntry(ran run.Outcome) runEntry {
	entry := runEntry{Name: ran.Component.Name, Path: ran.Component.Path, Stdout: string(ran.Stdout), Stderr: string(ran.Stderr)}
	if ran.Err != nil {
		entry.Status = proc.ExitCode(ran.Err)
	}
	return entry
}

// printRuns runs the command, and prints the output of each run under a heading.
func (inv *invocation) printRuns(ctx context.Context, command run.Command, components []*workspace.Component) []run.Outcome {
	heading := func(c *workspace.Component) { inv.console.Note("==> " + c.Path) }
	out, errOut := inv.console.Unmasked()
	if inv.jobs <= 1 {
		return command.OneByOne(ctx, components, run.Streams{In: inv.console.In, Out: out, Err: errOut}, heading)
	}
	return command.Collect(ctx, components, inv.jobs, func(ran run.Outcome) {
		heading(ran.Component)
		_, _ = out.Write(ran.Stdout)
		_, _ = errOut.Write(ran.Stderr)
	})
}

func (inv *invocation) showRuns(ctx context.Context, command run.Command, components []*workspace.Component) error {
	document := runDocument{DryRun: true, Runs: []runEntry{}}
	var rows []ui.Row
	for _, c := range components {
		line, err := command.Show(ctx, c)
		if err != nil {
			return fmt.Errorf("%s: %w", c.Path, err)
		}
		document.Runs = append(document.Runs, runEntry{Name: c.Name, Path: c.Path, Command: line})
		rows = append(rows, ui.Row{{Text: c.Path, Style: ui.Bold}, {Text: line}})
	}
	return show(inv, document, func() {
		inv.console.Table(rows)
		inv.console.Note("This was a dry run: nothing was run.")
	})
}

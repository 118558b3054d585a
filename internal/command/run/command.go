package run

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os/exec"
	"runtime"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/command/run/template"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/proc"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

// A Command is the user's: one word is a line for the shell, and several are a program and its arguments.
type Command struct {
	Runner *proc.Runner
	Words  []string
	// KeepGoing goes on to the other components after a failure.
	KeepGoing bool
	// Env holds further KEY=VALUE entries, which beat the component's.
	Env []string
}

// An Outcome is how the command went in one component.
type Outcome struct {
	Component *workspace.Component
	// Stdout and Stderr are set only by Collect.
	Stdout, Stderr []byte
	// Err says why the command failed or did not start.
	Err error
}

// Streams are the user's own.
type Streams struct {
	In       io.Reader
	Out, Err io.Writer
}

// Show returns the command with the component's values written into it, to be read and not run.
func (c Command) Show(ctx context.Context, in *workspace.Component) (string, error) {
	values, err := templates(ctx, in)
	if err != nil || len(c.Words) == 1 {
		return values.Expand(c.Words[0]), err
	}
	words := make([]string, len(c.Words))
	for i, word := range c.Words {
		words[i] = refusal.Word(values.Expand(word))
	}
	return strings.Join(words, " "), nil
}

// OneByOne runs the command on the user's terminal, and calls begin before each component.
func (c Command) OneByOne(ctx context.Context, components []*workspace.Component, streams Streams, begin func(*workspace.Component)) []Outcome {
	var runs []Outcome
	for _, in := range components {
		begin(in)
		run := c.run(ctx, in, proc.Command{Stdin: streams.In, Stdout: streams.Out, Stderr: streams.Err, Foreground: true})
		if runs = append(runs, run); c.stops(ctx, run) {
			break
		}
	}
	return runs
}

// Collect runs the command in several components at once, with no terminal and no input. It hands each
// run to done, in the components' order, as soon as it can. After a failure, those that have begun finish.
func (c Command) Collect(ctx context.Context, components []*workspace.Component, jobs int, done func(Outcome)) []Outcome {
	type finished struct {
		index int
		run   Outcome
	}
	results := make(chan finished)
	waiting := map[int]Outcome{}
	var runs []Outcome
	for started, running, stopped := 0, 0, false; ; {
		for ; !stopped && running < jobs && started < len(components); started, running = started+1, running+1 {
			go func(i int) { results <- finished{i, c.run(ctx, components[i], proc.Command{})} }(started)
		}
		if running == 0 {
			return runs
		}
		result := <-results
		running, stopped = running-1, stopped || c.stops(ctx, result.run)
		waiting[result.index] = result.run
		for run, ready := waiting[len(runs)]; ready; run, ready = waiting[len(runs)] {
			done(run)
			delete(waiting, len(runs))
			runs = append(runs, Outcome{Component: run.Component, Err: run.Err})
		}
	}
}

func (c Command) stops(ctx context.Context, run Outcome) bool {
	return run.Err != nil && !c.KeepGoing || ctx.Err() != nil
}

// run completes command, which has its streams, and runs it.
func (c Command) run(ctx context.Context, in *workspace.Component, command proc.Command) Outcome {
	values, err := templates(ctx, in)
	if err != nil {
		return Outcome{Component: in, Err: err}
	}
	// The command is the user's, so their hooks must not take it for one of ours.
	command.Dir, command.Env = in.Dir, slices.Concat(values.Environment(), c.Env, []string{proc.ActiveVariable + "="})
	if len(c.Words) == 1 && isProgramName(c.Words[0]) {
		// As in git, a bare name saves starting a shell. What does not start this way may be the shell's own.
		command.Name = c.Words[0]
		if out, err := c.Runner.Run(ctx, command); err == nil || proc.ExitCode(err) >= 0 || ctx.Err() != nil {
			return Outcome{Component: in, Stdout: out.Stdout, Stderr: out.Stderr, Err: err}
		}
	}
	if len(c.Words) == 1 {
		line, err := values.Shell(c.Words[0])
		if err == nil && runtime.GOOS == "windows" {
			err = checkBatchLine(c.Words[0], values)
		}
		if err != nil {
			return Outcome{Component: in, Err: err}
		}
		command.Name, command.Args = "sh", []string{"-c", "--", line}
	} else {
		command.Name = values.Expand(c.Words[0])
		for _, word := range c.Words[1:] {
			command.Args = append(command.Args, values.Expand(word))
		}
	}
	out, err := c.Runner.Run(ctx, command)
	if errors.Is(err, exec.ErrNotFound) {
		err = refusal.New(fmt.Sprintf("there is no program %q on the PATH", command.Name), "for a shell line, put the whole command in one pair of quotes")
	} else if start, failed := errors.AsType[*fs.PathError](err); failed && start.Path == command.Name {
		err = refusal.New(fmt.Sprintf("cannot start %s: %v", command.Name, start.Err),
			"a relative path starts in the component; for a script of the project: {PROJECT_ROOT}/SCRIPT")
	}
	return Outcome{Component: in, Stdout: out.Stdout, Stderr: out.Stderr, Err: err}
}

// checkBatchLine is for a line in which the shell starts a .cmd or .bat, whose cmd.exe reads the values once more.
func checkBatchLine(line string, values template.Values) error {
	for _, word := range strings.FieldsFunc(values.Expand(line), func(c rune) bool { return strings.ContainsRune(" \t\n\"';|&()", c) }) {
		if proc.IsBatch(word) {
			return proc.CheckBatchWords(word, values.UsedIn(line))
		}
	}
	return nil
}

// isProgramName reports whether a shell would read line as the name of one command, and nothing else.
func isProgramName(line string) bool {
	return line != "" && strings.Trim(line, "abcdefghijklmnopqrstuvwxyz0123456789_-") == ""
}

package proc

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"strings"
	"sync"
	"time"
)

// graceTime is how long a process may take to clean up once it was asked to end.
const graceTime = 3 * time.Second

// A Runner starts processes. The zero value is ready to use, and has no terminal.
type Runner struct {
	// Trace, if set, hears of each process before it starts.
	Trace func(dir string, argv []string)
	// Interactive is set when a user at a terminal can answer prompts.
	Interactive bool
	// Suspend, if set, clears live output from the terminal until resume is called.
	Suspend func() (resume func())

	terminal sync.Mutex
	programs sync.Map
}

// A Command is a program with its arguments. No shell ever reads them.
type Command struct {
	Dir  string
	Name string
	Args []string
	// Env holds KEY=VALUE entries to add to the cleaned environment.
	Env   []string
	Stdin io.Reader
	// Stdout and Stderr, if set, receive the output as it comes. Otherwise Run collects it.
	Stdout, Stderr io.Writer
	// Foreground leaves the process on the user's terminal. Any other process has no terminal, so
	// that it cannot prompt, and is ended together with its children.
	Foreground bool
}

// Output is what a process printed to the streams that its Command left unset.
type Output struct {
	Stdout, Stderr []byte
}

// An ExitError reports a process that ran and failed.
type ExitError struct {
	Name   string
	Code   int
	Stderr string
}

func (e *ExitError) Error() string {
	if e.Stderr != "" {
		return e.Stderr
	}
	return fmt.Sprintf("%s, or a hook that it ran, ended with status %d and no message", e.Name, e.Code)
}

// ExitCode returns the status with which the process behind err ended, or -1 if err is no ExitError.
func ExitCode(err error) int {
	if exit, ok := errors.AsType[*ExitError](err); ok {
		return exit.Code
	}
	return -1
}

// Run runs the command to its end. The error is an *ExitError, the cause of ctx's end, or one that
// wraps exec.ErrNotFound.
func (r *Runner) Run(ctx context.Context, c Command) (Output, error) {
	program, err := r.Find(c.Name)
	if err != nil {
		return Output{}, err
	}
	if r.Trace != nil {
		r.Trace(c.Dir, append([]string{c.Name}, c.Args...))
	}
	var stdout, stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, program, c.Args...)
	cmd.Dir = c.Dir
	cmd.Env = environment(c.Dir, c.Env)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = c.Stdin, c.Stdout, c.Stderr
	if c.Stdout == nil {
		cmd.Stdout = &stdout
	}
	if c.Stderr == nil {
		cmd.Stderr = &stderr
	}
	cmd.WaitDelay = graceTime

	release, err := start(cmd, c.Foreground)
	if err == nil {
		enrol(ctx, cmd.Process.Pid)
		err = cmd.Wait()
		release()
	}
	out := Output{Stdout: stdout.Bytes(), Stderr: stderr.Bytes()}
	// A daemon that the process left behind, such as an ssh master, may hold its pipes open.
	if err == nil || errors.Is(err, exec.ErrWaitDelay) {
		return out, nil
	}
	if ctx.Err() != nil {
		return out, context.Cause(ctx)
	}
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return out, &ExitError{Name: c.Name, Code: exitStatus(exit), Stderr: strings.TrimSpace(stderr.String())}
	}
	return out, err
}

// Find returns the path of a program. One given with a directory is left for the system to find
// from the command's own directory.
func (r *Runner) Find(name string) (string, error) {
	if strings.ContainsAny(name, `/\`) {
		return name, nil
	}
	known, _ := r.programs.Load(name)
	if program, ok := known.(string); ok {
		return program, nil
	}
	program, err := exec.LookPath(name)
	if err != nil {
		return "", err
	}
	r.programs.Store(name, program)
	return program, nil
}

// WithTerminal calls use while nothing else prompts or draws on the terminal.
func (r *Runner) WithTerminal(use func() error) error {
	r.terminal.Lock()
	defer r.terminal.Unlock()
	if r.Suspend != nil {
		defer r.Suspend()()
	}
	return use()
}

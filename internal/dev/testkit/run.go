package testkit

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

// A Result is what a process printed, and its exit status: -1 if a signal ended it.
type Result struct {
	Stdout, Stderr string
	Code           int

	t       T
	command string
}

func (r Result) String() string {
	return fmt.Sprintf("$ %s\n%s%s[exit status %d]", r.command, r.Stdout, r.Stderr, r.Code)
}

// Expect fails the test unless the process ended with that status.
func (r Result) Expect(code int) Result {
	r.t.Helper()
	if r.Code != code {
		r.t.Fatalf("want exit status %d:\n%s", code, r)
	}
	return r
}

// Says fails the test unless the process printed each text, on either stream.
func (r Result) Says(texts ...string) Result {
	r.t.Helper()
	for _, text := range texts {
		if !strings.Contains(r.Stdout, text) && !strings.Contains(r.Stderr, text) {
			r.t.Fatalf("want %q in the output:\n%s", text, r)
		}
	}
	return r
}

// Decode reads standard output as one JSON document.
func (r Result) Decode(into any) {
	r.t.Helper()
	if err := json.Unmarshal([]byte(r.Stdout), into); err != nil {
		r.t.Fatalf("%v:\n%s", err, r)
	}
}

// Has reports whether a program is on the sandbox's PATH.
func (s *Sandbox) Has(program string) bool {
	_, found := findIn(s.Getenv("PATH"), program)
	return found
}

// Command prepares a process of the sandbox's user in dir.
func (s *Sandbox) Command(dir, program string, args ...string) *exec.Cmd {
	s.t.Helper()
	if filepath.Base(program) == program {
		path, found := findIn(s.Getenv("PATH"), program)
		if !found {
			s.t.Fatalf("%s is not installed; call testkit.Need first", program)
		}
		program = path
	}
	cmd := exec.Command(program, args...)
	cmd.Dir = s.Path(dir)
	cmd.Env = append(s.Env(), "PWD="+cmd.Dir)
	cmd.WaitDelay = 10 * time.Second
	return cmd
}

// Start starts a prepared process, and returns the function that waits for its end.
func (s *Sandbox) Start(cmd *exec.Cmd) (wait func() Result) {
	s.t.Helper()
	var stdout, stderr bytes.Buffer
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	s.Check(cmd.Start())
	return func() Result {
		s.t.Helper()
		err := cmd.Wait()
		if _, ended := errors.AsType[*exec.ExitError](err); !ended && !errors.Is(err, exec.ErrWaitDelay) {
			s.Check(err)
		}
		command := strings.Join(append([]string{filepath.Base(cmd.Path)}, cmd.Args[1:]...), " ")
		return Result{
			Stdout: stdout.String(), Stderr: stderr.String(), Code: cmd.ProcessState.ExitCode(),
			t: s.t, command: command + "  (in " + cmd.Dir + ")",
		}
	}
}

// Run runs a program in dir. It may fail.
func (s *Sandbox) Run(dir, program string, args ...string) Result {
	s.t.Helper()
	return s.Start(s.Command(dir, program, args...))()
}

// Must runs a program that has to succeed, and returns its output without the last line end.
func (s *Sandbox) Must(dir, program string, args ...string) string {
	s.t.Helper()
	return strings.TrimRight(s.Run(dir, program, args...).Expect(0).Stdout, "\r\n")
}

// Git is Must for git.
func (s *Sandbox) Git(dir string, args ...string) string {
	s.t.Helper()
	return s.Must(dir, "git", args...)
}

// Scmproj runs the real binary in dir. It may fail, but not panic.
func (s *Sandbox) Scmproj(dir string, args ...string) Result {
	s.t.Helper()
	result := s.Run(dir, Binary(s.t), args...)
	if strings.Contains(result.Stderr, "\ngoroutine ") {
		s.t.Fatalf("a panic:\n%s", result)
	}
	return result
}

// Head returns the commit that is checked out in dir.
func (s *Sandbox) Head(dir string) string {
	s.t.Helper()
	return s.Git(dir, "rev-parse", "--verify", "HEAD")
}

// Commit writes files in the working tree at dir, commits them and all that is staged, and returns the id.
func (s *Sandbox) Commit(dir, message string, files Files) string {
	s.t.Helper()
	add := []string{"--literal-pathspecs", "add", "--force", "--"}
	for path, text := range files {
		s.Write(filepath.Join(dir, path), text)
		add = append(add, path)
	}
	if len(files) > 0 {
		s.Git(dir, add...)
	}
	s.Git(dir, "commit", "--quiet", "--allow-empty", "--message", message)
	return s.Head(dir)
}

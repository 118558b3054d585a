package testkit

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
)

// A Sandbox is a directory with a private user account. Its methods take paths that are absolute or
// relative to Dir, and fail the test on an error.
type Sandbox struct {
	Dir  string
	Home string

	t       T
	env     []string
	cleanup func(func())
}

// New makes a sandbox in a temporary directory. It leaves this process's environment alone, so the
// test may be parallel.
func New(t testing.TB) *Sandbox {
	t.Helper()
	dir, err := filepath.EvalSymlinks(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	return NewIn(t, dir, t.Cleanup)
}

// NewIn makes a sandbox in dir. It hands cleanup the functions that stop its servers.
func NewIn(t T, dir string, cleanup func(func())) *Sandbox {
	t.Helper()
	box := &Sandbox{Dir: dir, Home: filepath.Join(dir, ".home"), t: t, cleanup: cleanup}
	var err error
	box.env, err = NewAccount(box.Home)
	box.Check(err)
	return box
}

// For returns the same sandbox, reporting to another test.
func (s *Sandbox) For(t T) *Sandbox {
	other := s.With()
	other.t = t
	return other
}

// With returns the same sandbox with more KEY=VALUE entries in its environment.
func (s *Sandbox) With(env ...string) *Sandbox {
	other := *s
	other.env = slices.Concat(s.env, env)
	return &other
}

// Env returns the whole environment of the sandbox's processes.
func (s *Sandbox) Env() []string { return slices.Clone(s.env) }

// Getenv returns one variable of that environment.
func (s *Sandbox) Getenv(name string) string { return valueIn(s.env, name) }

// Check fails the test if err is not nil.
func (s *Sandbox) Check(err error) {
	s.t.Helper()
	if err != nil {
		s.t.Fatalf("%v", err)
	}
}

// Path returns an absolute path.
func (s *Sandbox) Path(elem ...string) string {
	path := filepath.Join(elem...)
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(s.Dir, path)
}

// Write writes a file, and the directories above it. A text that starts with #! is executable.
func (s *Sandbox) Write(path, text string) {
	s.t.Helper()
	path = s.Path(path)
	s.Check(os.MkdirAll(filepath.Dir(path), 0o777))
	s.Check(writeFile(path, text))
}

// Read returns the text of a file.
func (s *Sandbox) Read(path string) string {
	s.t.Helper()
	text, err := os.ReadFile(s.Path(path))
	s.Check(err)
	return string(text)
}

// Exists reports whether there is a file, directory or link at path.
func (s *Sandbox) Exists(path string) bool {
	_, err := os.Lstat(s.Path(path))
	return err == nil
}

// Config adds a git setting for the sandbox's user.
func (s *Sandbox) Config(key, value string) {
	s.t.Helper()
	s.Git(".", "config", "--global", "--add", key, value)
}

// MapURL makes git reach local wherever a URL starts with prefix.
func (s *Sandbox) MapURL(prefix, local string) {
	s.t.Helper()
	s.Config("url."+local+".insteadOf", prefix)
}

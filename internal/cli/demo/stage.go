package demo

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/sys/proc"
)

// The author of the story's commits.
const authorName, authorEmail = "Demo", "demo@example.com"

// A Stage is the directory in which the story is played.
type Stage struct {
	Dir       string `json:"dir"`
	Workspace string `json:"workspace"`
	// Bin holds a copy of this program when git would not find it otherwise, and else is empty.
	Bin string `json:"bin,omitempty"`

	runner *proc.Runner
	// program is the copy in Bin.
	program string
}

// Build makes the upstream repositories in dir, which is absolute and empty or absent. With no dir it
// makes a temporary one.
func Build(ctx context.Context, runner *proc.Runner, dir string) (*Stage, error) {
	dir, err := emptyDir(dir)
	if err != nil {
		return nil, err
	}
	s := &Stage{Dir: dir, Workspace: filepath.Join(dir, workspaceName), runner: runner}
	if err := s.provideProgram(); err != nil {
		return nil, err
	}
	command := proc.Command{Dir: dir, Name: "sh", Args: []string{"-c", scenery, "sh", dir}, Env: s.environment()}
	if _, err := runner.Run(ctx, command); err != nil {
		return nil, fmt.Errorf("cannot make the demo's repositories in %s: %w", dir, err)
	}
	return s, nil
}

func emptyDir(dir string) (string, error) {
	if dir == "" {
		return os.MkdirTemp("", "scmproj-demo-")
	}
	entries, err := os.ReadDir(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return dir, os.MkdirAll(dir, 0o777)
	}
	if len(entries) > 0 || err != nil {
		return "", refusal.New(dir+" is not an empty directory", "name a new one, or none: git scmproj demo")
	}
	return dir, nil
}

// provideProgram copies this program into the demo unless it is the one on the PATH. Under "go run"
// the original may be gone once the demo ends.
func (s *Stage) provideProgram() error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	if found, err := s.runner.Find("git-scmproj"); err == nil && sameFile(found, self) {
		return nil
	}
	data, err := os.ReadFile(self)
	if err != nil {
		return err
	}
	s.Bin = filepath.Join(s.Dir, "bin")
	if s.program = filepath.Join(s.Bin, "git-scmproj"); filepath.Ext(self) == ".exe" {
		s.program += ".exe"
	}
	return files.Replace(s.program, data, 0o777)
}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

// environment keeps the user's git settings, hooks and cache out of the story, so that it runs the
// same everywhere.
func (s *Stage) environment() []string {
	env := []string{
		"HOME=" + s.Dir, "XDG_CONFIG_HOME=" + s.Dir, "GIT_CONFIG_GLOBAL=" + filepath.Join(s.Dir, ".gitconfig"), "GIT_CONFIG_NOSYSTEM=1",
		"GIT_CONFIG_COUNT=0", "GIT_CONFIG_PARAMETERS=", "SCMPROJ_CACHE=off", "GIT_PAGER=cat",
		"GIT_AUTHOR_NAME=" + authorName, "GIT_AUTHOR_EMAIL=" + authorEmail,
		"GIT_COMMITTER_NAME=" + authorName, "GIT_COMMITTER_EMAIL=" + authorEmail,
	}
	if s.Bin != "" {
		env = append(env, "PATH="+s.Bin+string(os.PathListSeparator)+os.Getenv("PATH"))
	}
	return env
}

// Play runs one line of a scene, with all that it prints going to out.
func (s *Stage) Play(ctx context.Context, scene Scene, line string, out io.Writer) error {
	command := proc.Command{Dir: s.Workspace, Name: "sh", Args: []string{"-c", line}, Env: s.environment(), Stdout: out, Stderr: out}
	if scene.outside {
		command.Dir = s.Dir
	}
	if _, err := s.runner.Run(ctx, command); err != nil {
		return fmt.Errorf("the demo stopped in %s at %q: %w", command.Dir, line, err)
	}
	return nil
}

// HandOver fits the workspace for the user's own shell: its merge driver must be found from there, and
// a user who has not told git who they are must be able to commit.
func (s *Stage) HandOver(ctx context.Context, hasIdentity bool) error {
	if !hasIdentity {
		line := "git scmproj run --root 'git config user.name " + authorName + " && git config user.email " + authorEmail + "'"
		if err := s.Play(ctx, Scene{}, line, io.Discard); err != nil {
			return err
		}
	}
	if s.Bin == "" {
		return nil
	}
	_, err := s.runner.Run(ctx, proc.Command{Dir: s.Workspace, Name: s.program, Args: []string{"install"}})
	return err
}

package patch

import (
	"cmp"
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/patch/record"
	"github.com/scmproj/git-scmproj/internal/patch/trial"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
)

const (
	testLogName  = "scmproj-test.log"
	rootVariable = "SCMPROJ_PROJECT_ROOT"
)

// seesProject reports whether a test plainly reaches beyond its scratch worktree.
func seesProject(test string, inPlace bool) bool {
	return inPlace || strings.Contains(test, rootVariable)
}

func (c *component) testLog() string {
	log := filepath.Join(c.repo.ControlDir(), testLogName)
	if relative, err := filepath.Rel(c.session.Workspace.Cwd, log); err == nil {
		return relative
	}
	return log
}

func (c *component) test(command string) trial.Test {
	return trial.Test{
		Runner: c.session.Runner, Command: command, Log: filepath.Join(c.repo.ControlDir(), testLogName),
		Env: []string{"SCMPROJ_COMPONENT=" + c.Name, rootVariable + "=" + c.Project.Dir},
	}
}

// testApart runs a test on a commit's files, where nothing that it does can touch the user's.
func (c *component) testApart(ctx context.Context, command string, rev vcs.Revision, what string) (outcome record.Outcome, err error) {
	if command == "" || c.session.DryRun {
		return record.Outcome{Result: record.Merged}, nil
	}
	c.session.Note(c.label() + ": testing " + what)
	err = c.repo.InScratch(ctx, rev, func(dir string) (err error) {
		outcome, err = c.test(command).Run(ctx, dir)
		return err
	})
	return outcome, err
}

var errGoBack = errors.New("the move was only for the test")

// testInPlace makes the move, and runs a test that needs the project around the component. The move
// stands only if the test passes and keep is set.
func (m *move) testInPlace(ctx context.Context, test, what string, keep bool) (outcome record.Outcome, actions []engine.Action, err error) {
	actions, err = m.apply(ctx, func(ctx context.Context) error {
		before, err := m.repo.Changes(ctx)
		if err != nil {
			return err
		}
		m.session.Note(m.label() + ": testing " + what)
		if outcome, err = m.test(test).Run(ctx, m.Dir); err == nil && keep && !outcome.Result.IsFailure() {
			return nil
		}
		return cmp.Or(m.setAsideNewEdits(context.WithoutCancel(ctx), before), err, errGoBack)
	})
	if errors.Is(err, errGoBack) {
		err = nil
	}
	return outcome, actions, err
}

// setAsideNewEdits takes back what a test did to tracked files. It saves that first, as it may have
// been the user's doing.
func (c *component) setAsideNewEdits(ctx context.Context, before []vcs.Change) error {
	after, err := c.repo.Changes(ctx)
	var edited []string
	for _, change := range after {
		info, err := os.Lstat(filepath.Join(c.Dir, change.Path))
		isOld := slices.ContainsFunc(before, func(old vcs.Change) bool { return old.Path == change.Path })
		if !isOld && !change.Untracked && (err != nil || !info.IsDir()) {
			edited = append(edited, change.Path)
		}
	}
	if len(edited) == 0 {
		return err
	}
	saved, err := c.repo.SetAside(ctx, edited)
	if err == nil {
		c.session.Warn(c.label() + ": put back what changed during the test, in " + refusal.List(edited) + "\nthose changes are saved in " + saved.Name)
	}
	return err
}

package gitrun

import (
	"context"
	"errors"
	"io/fs"
	"os/exec"
	"path/filepath"
	"slices"

	"github.com/scmproj/git-scmproj/internal/sys/proc"
)

// RunHook runs the hook in file, if there is one, and any that the settings give for the event of that name.
func (s Site) RunHook(ctx context.Context, file string, args ...string) error {
	hasCommand, err := s.IsAtLeast(ctx, 2, 36)
	if err != nil {
		return err
	}
	if hasCommand {
		_, err = s.Exec(ctx, Call{Args: slices.Concat([]string{"hook", "run", "--ignore-missing", filepath.Base(file), "--"}, args)})
		return err
	}
	if _, err := exec.LookPath(file); errors.Is(err, fs.ErrNotExist) || errors.Is(err, fs.ErrPermission) {
		return nil
	}
	// The shell also starts a script that has no #!, as git would.
	_, err = s.Runner.Run(ctx, proc.Command{Dir: s.Dir, Name: "sh", Args: slices.Concat([]string{"-c", `"$0" "$@"`, file}, args), Env: s.environment(false)})
	return err
}

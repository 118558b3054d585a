package git

import (
	"bytes"
	"context"
	"errors"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/proc"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// Commit runs git commit, with the user's hooks, and returns what those printed.
func (r *Repository) Commit(ctx context.Context, c vcs.NewCommit) (string, error) {
	args := []string{"commit", "-q", "--file=-"}
	if len(c.Only) > 0 {
		// As --literal-pathspecs, this would reach the hooks too.
		args = append(args, "--only", "--")
		for _, path := range c.Only {
			args = append(args, ":(literal)"+path)
		}
	} else if c.All {
		args = append(args, "--all")
	}
	var output bytes.Buffer
	// A signing key or a hook may want the terminal.
	run := call{Args: args, Stdin: []byte(c.Message), Stdout: &output, Stderr: &output, Foreground: r.system.runner.Interactive}
	err := r.system.runner.WithTerminal(func() error {
		_, err := r.exec(ctx, run)
		return err
	})
	said := strings.TrimSpace(output.String())
	if exit, ok := errors.AsType[*proc.ExitError](err); ok {
		exit.Stderr = said
	}
	return said, err
}

package install

import (
	"bufio"
	"context"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/proc"
	"github.com/scmproj/git-scmproj/internal/text/lookup"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
)

// DueCheckout returns the checkout that a hook, called with args, is to run in the root, if any.
func DueCheckout(ctx context.Context, w *workspace.Workspace, name Hook, args []string) (request engine.Request, due bool) {
	switch name {
	case PostCheckout:
		// The last argument is 0 when only files were checked out.
		due = slices.Index(args, "0") != 2 && !rebaseGoesOn(w)
	case PostRewrite:
		due = slices.Contains(args, "rebase")
	case PostMerge:
		due = !rebaseGoesOn(w)
	case PostCommit:
		// That is how a merge with conflicts, a cherry-pick and a revert end. A plain commit moves nothing.
		due = !rebaseGoesOn(w) && pinsMoved(ctx, w)
	case PrePush:
	}
	request.Wording.Force = engine.ForceCheckout
	if request.Commits = engine.Keep; w.Repo.Underway(ctx) == "bisect" {
		// A bisect has to test exactly the pins.
		request.Commits = engine.LeaveBehind
	}
	return request, due
}

// rebaseGoesOn is false for a rebase that has nothing to replay: no hook follows its checkout.
func rebaseGoesOn(w *workspace.Workspace) bool {
	control := w.Repo.ControlDir()
	if _, err := os.Stat(filepath.Join(control, "rebase-apply")); err == nil {
		return true
	}
	if _, err := os.Stat(filepath.Join(control, "rebase-merge")); err != nil {
		return false
	}
	// git starts to count once it has taken a step.
	if _, err := os.Stat(filepath.Join(control, "rebase-merge", "msgnum")); err == nil {
		return true
	}
	todo, err := os.ReadFile(filepath.Join(control, "rebase-merge", "git-rebase-todo"))
	for line := range strings.Lines(string(todo)) {
		if line = strings.TrimSpace(line); line != "" && line != "noop" && line[0] != '#' {
			return true
		}
	}
	return err != nil
}

// pinsMoved reports whether a component is missing, or has another pin than it was last given.
func pinsMoved(ctx context.Context, w *workspace.Workspace) bool {
	survey, err := w.Load(ctx, workspace.Selection{})
	return err == nil && slices.ContainsFunc(survey.Root.Components, func(c *workspace.Component) bool {
		if c.Skipped || c.Repo == nil {
			return !c.Skipped
		}
		baseline, err := c.BaselineOf(ctx, c.Repo, c.Pin)
		return err == nil && c.WantedBy == workspace.BySnapshot && baseline.Revision != c.Pin
	})
}

// Pushed reads what git tells the pre-push hook, and returns the ids that branches and tags are to get.
func Pushed(input io.Reader) ([]string, error) {
	var ids []string
	lines := bufio.NewScanner(input)
	for lines.Scan() {
		// The first field is the source as typed, which may hold spaces.
		fields := strings.Fields(lines.Text())
		if len(fields) < 4 {
			continue
		}
		id, target := fields[len(fields)-3], fields[len(fields)-2]
		isDeletion, isNotes := strings.Trim(id, "0") == "", strings.HasPrefix(target, "refs/notes/")
		if !isDeletion && !isNotes {
			ids = append(ids, id)
		}
	}
	return lookup.Distinct(ids, func(id string) string { return id }), lines.Err()
}

// MayRunHooks is false where git runs a hook for a command of ours.
func MayRunHooks() bool { return os.Getenv(proc.ActiveVariable) == "" }

// Commits leaves out of ids those that are no commit of the root: a tag may name a file, which pins nothing.
func Commits(ctx context.Context, w *workspace.Workspace, ids []string) []string {
	return slices.DeleteFunc(ids, func(id string) bool {
		_, err := vcs.NamesOf(w.Repo).Lookup(ctx, id)
		return err != nil
	})
}

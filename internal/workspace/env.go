package workspace

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/state"
)

// An ID tells a component from all others in a workspace, wherever it lies.
type ID = state.ID

// An Env is what a Workspace is given to work with. Only Systems and SettingIn are required.
type Env struct {
	Systems vcs.Systems
	// SettingIn returns the value that a git setting has in a directory, or "".
	SettingIn func(ctx context.Context, dir, key string) (string, error)
	// Others, if set, finds and reads the projects that have no project.cfg.
	Others Others
	// Places hears where the root and the components are.
	Places *vcs.Places
	// Jobs limits parallel work; 0 suits the number to the work.
	Jobs int
	// Warn hears of what is odd but stops nothing.
	Warn func(text string)
	// Events hears of progress, from several goroutines.
	Events func(Event)
	// StepKinds makes an empty step of each kind that a command adds to the journal.
	StepKinds []func() journal.Step
}

// OpenRepo returns the repository at dir, or nil if there is none.
func (e *Env) OpenRepo(dir string) (vcs.Repository, error) {
	repo, err := e.Systems.Open(dir)
	if vcs.IsNoRepository(err) {
		return nil, nil
	}
	return repo, err
}

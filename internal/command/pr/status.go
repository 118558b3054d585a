package pr

import (
	"context"
	"errors"

	"github.com/scmproj/git-scmproj/internal/workspace"
)

// Status tells how the topic's pull requests stand, as Merge with no flag would judge them. A root that is on no topic has none.
func Status(ctx context.Context, w *workspace.Workspace, env Env) (*Report, error) {
	at, err := onTopic(ctx, w, env)
	if errors.Is(err, errNoTopic) {
		return NewReport(false), nil
	} else if err != nil {
		return nil, err
	}
	s, err := readSet(ctx, w, env, at, "")
	if err != nil {
		return nil, err
	}
	defer s.close()
	if err := s.judgeAll(ctx, Terms{}); err != nil {
		return nil, err
	}
	return s.report(false), nil
}

package bzr

import (
	"context"
	"fmt"

	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/openssh"
	"github.com/scmproj/git-scmproj/internal/vcs/retry"
)

type downloadArgs struct {
	URL    string `json:"url"`
	Follow string `json:"follow"`
	Spec   string `json:"spec"`
}

func downloadOf(from vcs.Source, spec string) downloadArgs {
	return downloadArgs{URL: from.URL, Follow: followed(from), Spec: spec}
}

// followed returns the colocated branch or tag to follow. An optional branch comes from a v1
// project, where its name has done its work in the URL.
func followed(from vcs.Source) string {
	if from.BranchOptional {
		return ""
	}
	return from.Branch
}

type downloaded struct {
	Tip      vcs.Revision `json:"tip"`
	Revision vcs.Revision `json:"revision"`
	Missing  bool         `json:"missing"`
	Tags     tags         `json:"tags"`
}

func (d downloaded) lacks(spec string) error {
	if d.Missing {
		return fmt.Errorf("%w: %s", vcs.ErrUnknownRevision, spec)
	}
	return nil
}

// Fetch implements vcs.Remote. It also brings the tags that the branch does not have yet.
func (r *Repository) Fetch(ctx context.Context, from vcs.Source, spec string) (vcs.Revision, error) {
	got, err := transfer[downloaded](ctx, r, from.URL, "fetch", downloadOf(from, spec), nil)
	if err != nil {
		return "", err
	}
	if err := r.noteRemote(from, spec, got); err != nil {
		return "", err
	}
	return got.Revision, got.lacks(spec)
}

// transfer runs an operation that talks to url, under the rules for the network. reset, unless nil,
// clears away what a failed try left.
func transfer[Result, Args any](ctx context.Context, r *Repository, url, operation string, args Args, reset func() error) (result Result, err error) {
	if err := r.system.mayReach(url); err != nil {
		return result, err
	}
	rules, err := retry.ReadRules(func(key string) string {
		value, _ := r.Setting(ctx, key) // Breezy itself will say what is wrong with the file.
		return value
	})
	if err != nil {
		return result, err
	}
	attempt := func(onTerminal bool) (err error) {
		req := request{Operation: operation, OnTerminal: onTerminal, url: url}
		if !onTerminal && !repourl.IsLocal(url) {
			req.stall = rules.Timeout
		}
		result, err = call[Result](ctx, r, req, args)
		return err
	}
	mayPrompt := r.system.pool.runner.Interactive || repourl.IsSSH(url) && openssh.CanAsk(r.system.pool.runner)
	err = rules.Run(ctx, retry.Transfer{Attempt: attempt, Reset: reset, MayPrompt: mayPrompt})
	return result, err
}

// Prefetch implements vcs.Remote. A branch that has a revision has all of its files.
func (*Repository) Prefetch(context.Context, vcs.Source, vcs.Revision) error { return nil }

// NeedsPrefetch implements vcs.Remote.
func (*Repository) NeedsPrefetch(context.Context, vcs.Source, vcs.Revision) bool { return false }

// FetchContents implements vcs.Remote.
func (*Repository) FetchContents(context.Context, vcs.Source, vcs.Revision) (bool, error) {
	return false, nil
}

// ConfirmTags implements vcs.Remote. No branch comes from the cache.
func (*Repository) ConfirmTags(context.Context, vcs.Source) {}

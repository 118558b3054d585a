package git

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitrun"
)

const (
	// noFollowTags keeps push.followTags from sending tags that nobody asked for.
	noFollowTags = "--no-follow-tags"
	// noSubmodules keeps push.recurseSubmodules from pushing or checking other repositories.
	noSubmodules = "--recurse-submodules=no"
	onlyAsk      = "--dry-run"
	failedToPush = "error: failed to push some refs"
)

// push is one git push of all the refspecs or none, after their LFS objects. If the server or a hook turns
// it down, the error is a *vcs.RejectedError.
func (r *Repository) push(ctx context.Context, to remote, refspecs []string, options ...string) (vcs.Pushed, error) {
	if !slices.Contains(options, onlyAsk) {
		if err := r.sendNewLFS(ctx, to, refspecs); err != nil {
			return vcs.Pushed{}, err
		}
	}
	args := append([]string{"push", "--porcelain", "--progress"}, options...)
	if len(refspecs) > 1 {
		args = append(args, "--atomic")
	}
	args = slices.Concat(args, []string{"--", to.address}, refspecs)
	config, err := r.config(ctx)
	if err != nil {
		return vcs.Pushed{}, err
	}
	mayAsk := signsPushes(config) || r.hasHook(config, "pre-push") && !slices.Contains(options, onlyAsk)
	out, err := r.transfer(ctx, transfer{URL: to.url, Call: call{Args: args}, MayBeSilent: true, AsksFirst: mayAsk})
	outcomes, said := pushOutcomes(string(out.Stdout)), pushRemarks(string(out.Stdout), string(out.Stderr))
	if err == nil {
		sentAny := slices.ContainsFunc(outcomes, func(o pushOutcome) bool { return o.flag != '=' })
		return vcs.Pushed{UpToDate: !sentAny, Said: said, IsAsAsked: wroteTarget(outcomes, refspecs[0])}, nil
	}
	rejected := &vcs.RejectedError{URL: repourl.Mask(to.url)}
	switch reason := rejectionReason(outcomes); {
	case errors.Is(err, gitrun.ErrHookFailed):
		rejected.Said = cmp.Or(said, "the pre-push hook refused it")
	case reason != "":
		reason, rejected.Behind = rejectionInWords(reason)
		rejected.Said = strings.TrimSpace(reason + "\n" + said)
	case vcs.FailedAs(err, vcs.Refused) && strings.Contains("\n"+string(out.Stderr), "\n"+failedToPush) && said != "":
		rejected.Said = said
	default:
		return vcs.Pushed{}, err
	}
	return vcs.Pushed{}, rejected
}

// pushTo is push for one refspec and a Destination, which may ask for a dry run.
func (r *Repository) pushTo(ctx context.Context, to vcs.Destination, refspec string, options ...string) (vcs.Pushed, error) {
	if to.DryRun {
		options = slices.Concat(options, pushDryRun())
	}
	return r.push(ctx, remote{url: to.URL, address: to.Remote}, []string{refspec}, options...)
}

// pushDryRun returns the options with which a push sends nothing. git would still run the pre-push hook.
func pushDryRun() []string { return []string{onlyAsk, "--no-verify"} }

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

// A pushOutcome is the line that git push --porcelain prints for one ref.
type pushOutcome struct {
	// flag is '!' for a ref that was turned down, and '=' for one that was up to date.
	flag byte
	// summary is such as "[rejected] (fetch first)".
	summary string
	// ref is the one that the server wrote.
	ref string
}

// wroteTarget reports whether refspec names a branch or tag, and the server wrote that.
func wroteTarget(outcomes []pushOutcome, refspec string) bool {
	_, target, _ := strings.Cut(refspec, ":")
	return (strings.HasPrefix(target, branchRefs) || strings.HasPrefix(target, tagRefs)) &&
		slices.ContainsFunc(outcomes, func(o pushOutcome) bool { return o.ref == target })
}

func pushOutcomes(porcelain string) []pushOutcome {
	var outcomes []pushOutcome
	for _, line := range splitLines(porcelain) {
		if fields := strings.SplitN(line, "\t", 3); len(fields) == 3 && len(fields[0]) == 1 {
			_, ref, _ := strings.Cut(fields[1], ":")
			outcomes = append(outcomes, pushOutcome{flag: line[0], summary: fields[2], ref: ref})
		}
	}
	return outcomes
}

// rejectionReason returns git's reason for turning a push down, or "" if no ref was.
func rejectionReason(outcomes []pushOutcome) (reason string) {
	for _, outcome := range outcomes {
		// In an atomic push one ref has the reason, and the others only failed with it.
		if outcome.flag == '!' && (reason == "" || strings.HasPrefix(reason, "atomic")) {
			_, reason, _ = strings.Cut(strings.TrimSuffix(outcome.summary, ")"), "(")
			reason = cmp.Or(reason, outcome.summary)
		}
	}
	return reason
}

// rejectionInWords also reports whether the reason is that the remote's branch has moved on.
func rejectionInWords(reason string) (words string, isBehind bool) {
	switch reason {
	case "fetch first", "non-fast-forward":
		return "the remote's branch has commits that yours lacks", true
	case "stale info":
		return "the remote's branch has commits that you have not seen", true
	}
	return reason, false
}

// pushRemarks keeps what the server and the hooks said, and drops git's own account and hints.
func pushRemarks(stdout, stderr string) string {
	own := []string{
		"hint:", "To ", failedToPush, "branch '", "Branch '", "Everything up-to-date", "remote: Resolving deltas",
		"error: atomic push failed", "error: update_ref failed for ref 'refs/remotes/", "fatal: the remote end hung up",
	}
	var lines []string
	for _, line := range splitLines(stdout + stderr) {
		isOutcome := len(line) > 1 && line[1] == '\t' || line == "Done"
		isOwn := slices.ContainsFunc(own, func(start string) bool { return strings.HasPrefix(line, start) })
		if line = strings.TrimSpace(line); !isOutcome && !isOwn && line != "" && line != "remote:" {
			lines = append(lines, line)
		}
	}
	return strings.Join(lines, "\n")
}

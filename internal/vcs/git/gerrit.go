package git

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/changeid"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitref"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitrun"
)

// NewChangeID is changeid.New under the settings of Gerrit's hook. It returns "" if those forbid one.
func (r *Repository) NewChangeID(ctx context.Context, seed string) changeid.Line {
	config, _ := r.config(ctx)
	if config.Get("gerrit.createChangeId") != "always" && !config.Bool("gerrit.createChangeId", true) {
		return ""
	}
	return changeid.New(seed, config.Get("gerrit.reviewUrl"))
}

// ReviewRef returns the ref that takes changes for a branch. It reports false for a name that Gerrit would misread.
func ReviewRef(branch string) (string, bool) {
	return "refs/for/" + branch, isBranchName(branch) && !strings.Contains(branch, "%")
}

// Upload pushes to.Tip to to.Target, which is a ReviewRef. Each option is KEY=VALUE. Unlike Push it notes nothing:
// a change can be abandoned or replaced, so its commits stay the user's own.
func (r *Repository) Upload(ctx context.Context, to vcs.Destination, options []string) (vcs.Pushed, error) {
	// git's check of submodules knows only branches.
	ref, flags := to.Target, []string{noFollowTags, noSubmodules}
	if inRef := ref + "%" + strings.Join(options, ","); len(options) > 0 && gitref.ValidName(inRef) && !slices.ContainsFunc(options, needsPushOption) {
		// Not every server takes push options.
		ref, options = inRef, nil
	}
	for _, option := range options {
		flags = append(flags, "--push-option="+option)
	}
	pushed, err := r.pushTo(ctx, to, string(to.Tip)+":"+ref, flags...)
	if to.DryRun && len(options) > 0 && err != nil && !errors.Is(err, gitrun.ErrNoPushOptions) {
		// In a dry run git sends the options after the server may have hung up, and can die of that.
		return r.Upload(ctx, to, nil)
	}
	if rejected, ok := errors.AsType[*vcs.RejectedError](err); ok && strings.HasPrefix(rejected.Said, "no new changes") {
		return vcs.Pushed{UpToDate: true}, nil
	}
	if errors.Is(err, gitrun.ErrNoPushOptions) {
		return pushed, refusal.New("the server takes no push options, and a ref cannot hold "+vet.Quote(strings.Join(options, " ")),
			"give a --topic and reviewers of only letters, digits and - _ . / @")
	}
	return pushed, err
}

// needsPushOption reports whether the value of an option could be misread in a ref.
func needsPushOption(option string) bool {
	_, value, _ := strings.Cut(option, "=")
	return strings.ContainsFunc(value, func(r rune) bool {
		return (r < 'a' || r > 'z') && (r < 'A' || r > 'Z') && (r < '0' || r > '9') && !strings.ContainsRune("-_./@", r)
	})
}

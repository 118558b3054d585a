package patch

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/patch/library"
	"github.com/scmproj/git-scmproj/internal/patch/record"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/spelling"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// startBranch returns the landing, as yet empty, of a release branch that the library lacks. Unless the user
// says otherwise it starts under the patch, so that nothing else is released unasked.
func (c *component) startBranch(ctx context.Context, p *library.Patch, branch string, options ReleaseOptions) (*Landing, error) {
	if err := record.CheckBranch(branch); err != nil {
		return nil, err
	}
	if short, isFull := strings.CutPrefix(branch, "refs/heads/"); isFull {
		return nil, refusal.New("that is the full name of a ref", "give --to the branch's own: "+refusal.Word(short))
	}
	for other := range c.lib.Branches {
		if strings.HasPrefix(branch, other+"/") || strings.HasPrefix(other, branch+"/") {
			return nil, refusal.New("git cannot have it beside the branch "+other, "give --to another name")
		}
	}
	landing := &Landing{Branch: branch, New: true, StartsAt: options.From}
	own, err := c.repo.OwnBranch(ctx, branch)
	switch {
	case err != nil:
	case options.From != "":
		landing.From, err = c.namedStart(ctx, options.From)
	case own != "":
		landing.From, landing.StartsAt = own, "your branch "+branch
		err = c.checkPublished(ctx, own, landing.StartsAt, "push it first: "+c.git("push", c.originWord(ctx), "refs/heads/"+branch))
	default:
		landing.StartsAt = "the released commit under the patch"
		if landing.From, err = c.releasedUnder(ctx, p); err == nil {
			err = c.checkSpelling(ctx, p, landing, options)
		}
	}
	landing.To = landing.From
	return landing, err
}

// namedStart takes a name for the library's branch before it takes it for the user's.
func (c *component) namedStart(ctx context.Context, name string) (vcs.Revision, error) {
	if tip := c.lib.Branches[name]; tip != "" {
		return tip, nil
	}
	start, err := c.repo.Lookup(ctx, name)
	if err != nil {
		return "", refusal.New(fmt.Sprintf("there is no branch, tag or commit %q to start it from", name), "give --from one of the library's, such as: "+refusal.List(c.lib.Releases))
	}
	return start, c.checkPublished(ctx, start, name, "push them first, or give --from a commit that it has")
}

// checkPublished keeps the user's own commits from going out under a new branch.
func (c *component) checkPublished(ctx context.Context, start vcs.Revision, name, next string) error {
	if isPublished, err := c.lib.Has(ctx, start, c.lib.Published()); isPublished || err != nil {
		return err
	}
	return refusal.New("it would start at "+name+", which has commits that the library lacks", next)
}

func (c *component) releasedUnder(ctx context.Context, p *library.Patch) (vcs.Revision, error) {
	contents, err := c.lib.Contents(ctx, p)
	if err != nil {
		return "", err
	}
	split, err := c.lib.Split(ctx, contents.Base, c.lib.Released())
	return cmp.Or(cmp.Or(split.Nearest...), contents.Base), err
}

// checkSpelling refuses a name that is more likely a slip than a new branch. --from overrides it.
func (c *component) checkSpelling(ctx context.Context, p *library.Patch, landing *Landing, options ReleaseOptions) error {
	next := "that is the name of a tag"
	if meant := meantBranch(landing.Branch, slices.Sorted(maps.Keys(c.lib.Branches))); meant != "" {
		next = "did you mean " + refusal.Word(meant) + "?"
	} else if tag, _ := c.repo.Lookup(ctx, "refs/tags/"+landing.Branch); tag == "" {
		return nil
	}
	again := []string{p.Label, "--to", landing.Branch, "--from", landing.From.Short()}
	if options.Method != Merge {
		again = append(again, "--"+string(options.Method))
	}
	if options.Message != "" {
		again = append(again, "-m", options.Message)
	}
	return refusal.New(fmt.Sprintf("%s has no branch %q", c.lib.URL, landing.Branch), next+"\nto make that branch: "+c.command("patch release", again...))
}

// meantBranch returns the branch that a new name is likely a slip for, or "".
func meantBranch(name string, branches []string) string {
	otherDefault := map[string]string{"main": "master", "master": "main"}[name]
	for _, branch := range branches {
		if strings.EqualFold(name, branch) || branch == otherDefault || name == "origin/"+branch {
			return branch
		}
	}
	if library.IsUsualRelease(name) {
		return ""
	}
	return spelling.Nearest(name, slices.DeleteFunc(slices.Clone(branches), func(branch string) bool { return isSibling(name, branch) }))
}

// isSibling reports whether a name is made from another on purpose: with other numbers, as release-1.1 from
// release-1.0, or with something added, as unstable from stable.
func isSibling(name, other string) bool {
	digits := func(text string) string {
		return strings.Map(func(r rune) rune {
			if r < '0' || r > '9' {
				return -1
			}
			return r
		}, text)
	}
	return digits(name) != digits(other) || len(name) > len(other)+1 && strings.Contains(name, other)
}

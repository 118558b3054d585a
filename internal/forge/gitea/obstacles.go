package gitea

import (
	"cmp"
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/forge"
	"github.com/scmproj/git-scmproj/internal/forge/api"
)

func (in inspection) obstacles(ctx context.Context) (found []string, _ error) {
	if in.pull.Base.Repository.IsArchived {
		found = append(found, forge.Archived)
	}
	if in.hasToken && !in.rules.MayMerge {
		found = append(found, forge.MayNotMerge(in.pr.Base))
	}
	if in.pull.Head.Name != "" && !in.pull.Head.hasBranch() {
		found = append(found, "its branch is deleted")
	}
	// The server calls such a one mergeable, and answers each merge with "try again later".
	if in.pull.MergeBase == in.pr.Tip {
		found = append(found, in.pr.Base+" has its commits already")
	}
	for _, r := range in.reviews {
		if in.rules.AwaitsReviewers && r.IsOfficial && r.State == reviewRequested {
			found = append(found, "it waits for a review by "+cmp.Or(r.Team.Name, r.User.Name))
		}
	}
	files, err := in.protectedFiles(ctx)
	if err != nil {
		return nil, err
	}
	dependencies, err := in.openDependencies(ctx)
	return slices.Concat(found, files, dependencies), err
}

// protectedFiles names the first that the pull request changes.
func (in inspection) protectedFiles(ctx context.Context) ([]string, error) {
	type file struct {
		Path string `json:"filename"`
	}
	var patterns []*regexp.Regexp
	for text := range strings.SplitSeq(strings.ToLower(in.rules.FilePatterns), ";") {
		if pattern, err := compileGlob(strings.TrimSpace(text), "[^./]"); err == nil && strings.TrimSpace(text) != "" {
			patterns = append(patterns, pattern)
		}
	}
	if len(patterns) == 0 {
		return nil, nil
	}
	files, err := api.All[file](ctx, in.rest, in.pullPath(in.pr.Number)+"/files?"+longPages)
	for _, changed := range files {
		if slices.ContainsFunc(patterns, func(p *regexp.Regexp) bool { return p.MatchString(strings.ToLower(changed.Path)) }) {
			return []string{"it changes the protected file " + changed.Path}, nil
		}
	}
	return nil, err
}

func (in inspection) openDependencies(ctx context.Context) (found []string, _ error) {
	type issue struct {
		Number     int        `json:"number"`
		State      string     `json:"state"`
		Repository repository `json:"repository"`
	}
	if issues := in.pull.Base.Repository.Issues; issues != nil && !issues.HaveDependencies {
		return nil, nil
	}
	blockers, err := allNumbered[issue](ctx, in.client, in.path(fmt.Sprintf("/issues/%d/dependencies", in.pr.Number)))
	for _, blocker := range blockers {
		switch {
		case blocker.State == "closed":
		case blocker.Number == 0:
			found = append(found, "it depends on an issue that you may not see")
		default:
			found = append(found, fmt.Sprintf("it depends on %s#%d, which is open", blocker.Repository.Name, blocker.Number))
		}
	}
	return found, unlessHidden(err)
}

package lostpins

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// A Place says where a pin's component is, as seen from the user's directory.
type Place struct {
	// Project is the way to the project. Dir is the way to the component, or empty if the project does not list it.
	Project, Dir string
	// Repo is nil when the component is not checked out.
	Repo vcs.Repository
}

func (at Place) tool() string {
	if at.Project == "" || at.Project == "." {
		return "git scmproj"
	}
	return "git scmproj -C " + refusal.Word(at.Project)
}

// Warning says what happened to the pin, and gives the two ways out, a line each.
func (p Pin) Warning(ctx context.Context, at Place) string {
	problem := fmt.Sprintf("a merge kept the pin %s and dropped %s", p.Kept.Short(), p.Dropped.Short())
	if p.Kept == "" {
		problem = "a merge deleted it and dropped its pin " + p.Dropped.Short()
	}
	return fmt.Sprintf("%s: %s\nto bring it in: %s\nto let it go: %s snapshot %s",
		cmp.Or(at.Dir, p.Component), problem, p.BringIn(ctx, at), at.tool(), refusal.Word(p.Component))
}

// BringIn returns the command line that merges the dropped revision into the kept one and pins the
// result; for a deleted component, the one that adds it again.
func (p Pin) BringIn(ctx context.Context, at Place) string {
	name, id := refusal.Word(p.Component), refusal.Word(string(p.Dropped))
	if p.Kept == "" && at.Dir == "" {
		url, path := refusal.Word(cmp.Or(p.URL, "URL")), refusal.Word(cmp.Or(p.Path, p.Component))
		return fmt.Sprintf("%s add %s %s --name %s --revision %s", at.tool(), url, path, name, id)
	}
	dir, steps := refusal.Word(cmp.Or(at.Dir, p.Component)), []string{at.tool() + " checkout " + name}
	switch {
	case !p.Dropped.IsGit():
		steps = append(steps, fmt.Sprintf("brz merge -d %s -r revid:%s", dir, id), "brz commit "+dir)
	case has(ctx, at.Repo, p.Dropped):
		steps = append(steps, fmt.Sprintf("git -C %s merge %s", dir, id))
	default:
		steps = append(steps, fmt.Sprintf("git -C %s fetch origin %s", dir, id), fmt.Sprintf("git -C %s merge %s", dir, id))
	}
	return strings.Join(append(steps, at.tool()+" snapshot "+name), " && ")
}

func has(ctx context.Context, repo vcs.Repository, rev vcs.Revision) bool {
	if repo == nil {
		return false
	}
	_, err := repo.Resolve(ctx, string(rev))
	return err == nil
}

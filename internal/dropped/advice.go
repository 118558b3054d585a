package dropped

import (
	"context"
	"fmt"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// Problem says what happened to the pin.
func (p Pin) Problem() string {
	if p.Kept == "" {
		return "a merge deleted it and dropped its pin " + p.Dropped.Short()
	}
	return fmt.Sprintf("a merge kept the pin %s and dropped %s", p.Kept.Short(), p.Dropped.Short())
}

// Advice gives the two ways out, a line each. dir is the way to the component, and repo its
// repository, or nil.
func (p Pin) Advice(ctx context.Context, dir string, repo vcs.Repository) string {
	return "to bring it in: " + p.BringIn(ctx, dir, repo) + "\nto let it go: git scmproj snapshot " + refusal.Word(p.Component)
}

// BringIn returns the command line that merges the dropped revision into the kept one and pins the
// result; for a deleted component, the one that adds it again.
func (p Pin) BringIn(ctx context.Context, dir string, repo vcs.Repository) string {
	name, dir, id := refusal.Word(p.Component), refusal.Word(dir), refusal.Word(string(p.Dropped))
	if p.Kept == "" {
		return fmt.Sprintf("git scmproj add URL %s --name %s --revision %s", dir, name, id)
	}
	steps := []string{"git scmproj checkout " + name}
	switch {
	case !p.Dropped.IsGit():
		steps = append(steps, fmt.Sprintf("brz merge -d %s -r revid:%s", dir, id), "brz commit "+dir)
	case has(ctx, repo, p.Dropped):
		steps = append(steps, fmt.Sprintf("git -C %s merge %s", dir, id))
	default:
		steps = append(steps, fmt.Sprintf("git -C %s fetch origin %s", dir, id), fmt.Sprintf("git -C %s merge %s", dir, id))
	}
	return strings.Join(append(steps, "git scmproj snapshot "+name), " && ")
}

func has(ctx context.Context, repo vcs.Repository, rev vcs.Revision) bool {
	if repo == nil {
		return false
	}
	_, err := repo.Resolve(ctx, string(rev))
	return err == nil
}

package lostpins

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
)

// A Place says where a pin's component is, as seen from the user's directory.
type Place struct {
	// Project is the way to the project. Dir is the way to the component, or empty if the project does not list it.
	Project, Dir string
	// IsSubproject is set if a command could take the project for a part of another.
	IsSubproject bool
	// HasSubmodules is set for a project that has those in place of a project.cfg.
	HasSubmodules bool
	// Repo is nil when the component is not checked out.
	Repo vcs.Repository
}

// Tool starts a command of ours that acts on the project.
func (at Place) Tool() string {
	if at.Project == "" || at.Project == "." && !at.IsSubproject {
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
	return fmt.Sprintf("%s: %s\n%sto bring it in: %s\nto let it go: %s snapshot %s",
		cmp.Or(at.Dir, p.Component), problem, p.Proviso(ctx, at), p.BringIn(ctx, at), at.Tool(), refusal.Word(p.Component))
}

// Proviso stands before "to bring it in" when that has to download the dropped commit, which may be only
// in the workspace that the merge came from, or when the commit may not be lost at all.
func (p Pin) Proviso(ctx context.Context, at Place) string {
	if has(ctx, at.Repo, p.Dropped) {
		if p.Kept != "" && has(ctx, at.Repo, p.Kept) && vcs.IsInDoubt(ctx, at.Repo, p.Kept, p.Dropped) {
			return "the kept pin may hold it, which a shallow clone cannot tell; to see: " + vcs.Unshallow(cmp.Or(at.Dir, p.Component)) + "\n"
		}
		return ""
	}
	return "it is not here, so its author has to have published it; "
}

// BringIn returns the command line that merges the dropped revision into the kept one and pins the
// result; for a deleted component, the one that adds it again.
func (p Pin) BringIn(ctx context.Context, at Place) string {
	name, id := refusal.Word(p.Component), refusal.Word(string(p.Dropped))
	if p.Kept == "" && at.Dir == "" {
		url, path := refusal.Word(cmp.Or(p.URL, "URL")), refusal.Word(cmp.Or(p.Path, p.Component))
		if at.HasSubmodules {
			// --force takes up the repository that git still keeps.
			return vcs.At(at.Project, fmt.Sprintf("git submodule add --force --name %s %s %s", name, url, path)) + " && " +
				vcs.At(filepath.Join(at.Project, cmp.Or(p.Path, p.Component)), "git checkout "+id) + " && " + vcs.At(at.Project, "git add "+path)
		}
		add := fmt.Sprintf("%s add %s %s --name %s --revision %s", at.Tool(), url, path, name, id)
		if !p.Dropped.IsGit() {
			add += " --vcs bzr"
		}
		return add
	}
	dir, steps := refusal.Word(cmp.Or(at.Dir, p.Component)), []string{at.Tool() + " checkout " + name}
	switch {
	case !p.Dropped.IsGit():
		steps = append(steps, p.bazaarMerge(ctx, at, dir)...)
	case has(ctx, at.Repo, p.Dropped):
		steps = append(steps, fmt.Sprintf("git -C %s merge %s", dir, id))
	default:
		steps = append(steps, fmt.Sprintf("git -C %s fetch %s %s", dir, git.OriginWord(ctx, at.Repo), id), fmt.Sprintf("git -C %s merge %s", dir, id))
	}
	return strings.Join(append(steps, at.Tool()+" snapshot "+name), " && ")
}

// bazaarMerge names a branch that has the dropped commit, or will once it is published. Breezy looks for it
// only there, and by default in whichever branch was merged first.
func (p Pin) bazaarMerge(ctx context.Context, at Place, dir string) []string {
	revision := "-r " + refusal.Word("revid:"+string(p.Dropped))
	merge, commit := "brz merge -d "+dir+" "+revision, "brz commit -m 'Merge the dropped pin' "+dir
	if has(ctx, at.Repo, p.Dropped) {
		return []string{merge + " " + dir + " --no-remember", commit}
	}
	var origin string
	if at.Repo != nil {
		origin, _ = at.Repo.Origin(ctx)
	}
	if origin == "" {
		return []string{merge, commit}
	}
	// Of a commit that is not there, log says so, where merge ends in a traceback.
	from := " " + refusal.Word(repourl.WithoutSecret(origin))
	return []string{"brz log --line " + revision + from, merge + from + " --no-remember", commit}
}

func has(ctx context.Context, repo vcs.Repository, rev vcs.Revision) bool {
	if repo == nil {
		return false
	}
	_, err := repo.Resolve(ctx, string(rev))
	return err == nil
}

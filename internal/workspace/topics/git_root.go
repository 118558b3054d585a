package topics

import (
	"context"
	"errors"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/meta"
)

// GitRoot returns the root for a command that only git has the means for, and refuses any other by name.
func GitRoot(w *workspace.Workspace, command string) (*git.Repository, error) {
	if w.Repo == nil {
		return nil, refusal.New("the root is no repository, so it has no "+command, "make it one: "+w.GitInRoot("init"))
	}
	root, isGit := git.From(w.Repo)
	if !isGit {
		return nil, refusal.New("the root is a Bazaar tree, with only one branch, and "+command+" is for git",
			"bring in its parent: git scmproj pull\nor use Breezy itself, and then: git scmproj checkout")
	}
	return root, nil
}

// LookUpInRoot finds the commit that a name stands for in the root, which is a repository.
func LookUpInRoot(ctx context.Context, w *workspace.Workspace, name string) (vcs.Revision, error) {
	revision, err := vcs.NamesOf(w.Repo).Lookup(ctx, name)
	if errors.Is(err, vcs.ErrUnknownRevision) {
		// The name may be that of a branch which only the remote has.
		revision, err = w.Repo.Resolve(ctx, name)
	}
	if !errors.Is(err, vcs.ErrUnknownRevision) {
		return revision, err
	}
	next := w.GitInRoot("fetch")
	if w.Repo.Kind() == meta.Bazaar {
		next = "git scmproj pull"
	} else if origin := git.OriginWord(ctx, w.Repo); strings.Contains(name, "/") && !strings.HasPrefix(name, origin+"/") {
		next += "\nor, for a ref that is no branch: " + w.GitInRoot("fetch "+origin+" "+refusal.Word(name+":"+name))
	}
	return "", refusal.New("the root has no revision "+refusal.Word(name), "if it is new, get it first: "+next)
}

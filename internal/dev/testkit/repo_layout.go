package testkit

import (
	"os"
	"path/filepath"
)

// A RepoLayout is a way in which some release or option of Android's repo ties a tree to .repo.
type RepoLayout string

// The layouts. In all but Worktree, the objects and hooks are in .repo/project-objects.
const (
	// Link has a symbolic link for .git.
	Link RepoLayout = "link"
	// Links has a directory that holds HEAD, the index, and links for the rest.
	Links RepoLayout = "links"
	// GitFile has a file that names the git directory.
	GitFile RepoLayout = "gitfile"
	// Alternates is Link with a store of its own for new objects, which borrows the others.
	Alternates RepoLayout = "alternates"
	// Worktree is a locked linked worktree of a repository in .repo/worktrees.
	Worktree RepoLayout = "worktree"
)

// RepoSync checks an upstream out at a path of the repo workspace at top, detached, with the remote "corp".
func (s *Sandbox) RepoSync(layout RepoLayout, top string, upstream *Upstream, path string) {
	s.t.Helper()
	store, tree := s.Path(top, ".repo"), s.Path(top, path)
	dotGit := filepath.Join(tree, ".git")
	if layout == Worktree {
		s.addRepoWorktree(filepath.Join(store, "worktrees", upstream.Name+".git"), upstream, tree)
		return
	}
	shared, gitDir := filepath.Join(store, "project-objects", upstream.Name+".git"), filepath.Join(store, "projects", path+".git")
	if !s.Exists(shared) {
		s.Git(".", "clone", "--quiet", "--bare", "--template=", upstream.Dir, shared)
		s.Write(filepath.Join(store, "repo/hooks/commit-msg"), "#!/bin/sh\necho Change-Id: I1 >>\"$1\"\n")
		s.link(filepath.Join(store, "repo/hooks/commit-msg"), filepath.Join(shared, "hooks/commit-msg"))
	}
	s.Git(".", "clone", "--quiet", "--origin", "corp", upstream.Dir, tree)
	s.Git(tree, "checkout", "--quiet", "--detach")
	s.Git(tree, "config", "extensions.preciousObjects", "true")
	s.Check(os.MkdirAll(filepath.Dir(gitDir), 0o777))
	s.Check(os.Rename(dotGit, gitDir))
	s.link(filepath.Join(shared, "hooks"), filepath.Join(gitDir, "hooks"))
	if objects := filepath.Join(gitDir, "objects"); layout == Alternates {
		s.Check(os.RemoveAll(objects))
		s.Write(filepath.Join(objects, "info/alternates"), s.relative(objects, filepath.Join(shared, "objects"))+"\n")
	} else {
		s.link(filepath.Join(shared, "objects"), objects)
	}
	s.tie(layout, gitDir, dotGit)
}

func (s *Sandbox) tie(layout RepoLayout, gitDir, dotGit string) {
	switch layout {
	case Link, Alternates:
		s.link(gitDir, dotGit)
	case GitFile, Worktree:
		s.Write(dotGit, "gitdir: "+s.relative(filepath.Dir(dotGit), gitDir)+"\n")
	case Links:
		for _, name := range []string{"config", "description", "hooks", "info", "logs", "objects", "packed-refs", "refs", "shallow"} {
			s.link(filepath.Join(gitDir, name), filepath.Join(dotGit, name))
		}
		s.Must(gitDir, "cp", "-p", "HEAD", "index", dotGit)
	default:
		s.t.Fatalf("repo has no layout %q", layout)
	}
}

func (s *Sandbox) addRepoWorktree(shared string, upstream *Upstream, tree string) {
	if !s.Exists(shared) {
		s.Git(".", "init", "--quiet", "--bare", shared)
		s.Git(shared, "remote", "add", "--fetch", "corp", upstream.Dir)
	}
	s.Git(shared, "worktree", "add", "--quiet", "--detach", "--lock", tree, "corp/main")
	gitDir, dotGit := s.Git(tree, "rev-parse", "--absolute-git-dir"), filepath.Join(tree, ".git")
	s.tie(Worktree, gitDir, dotGit)
	s.Write(filepath.Join(gitDir, "gitdir"), s.relative(gitDir, dotGit)+"\n")
}

// link puts a relative link to target in the place of whatever is at name.
func (s *Sandbox) link(target, name string) {
	s.Check(os.RemoveAll(name))
	s.Check(os.MkdirAll(filepath.Dir(name), 0o777))
	s.Check(os.Symlink(s.relative(filepath.Dir(name), target), name))
}

func (s *Sandbox) relative(from, to string) string {
	path, err := filepath.Rel(from, to)
	s.Check(err)
	return path
}

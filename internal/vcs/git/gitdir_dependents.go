package git

import (
	"context"
	"os"
	"path/filepath"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/text/exactjson"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitdir"
)

// dependentsFile lies in a git directory only while that is being moved. Halfway through, the
// pointers themselves no longer tell which tree belongs to which directory.
const dependentsFile = "scmproj-moving.json"

// A dependent is a tree whose git directory lies inside another: a nested submodule or a linked worktree.
type dependent struct {
	// GitDir is relative to the git directory that moves, and Tree to that one's tree.
	GitDir     string `json:"gitDir"`
	Tree       string `json:"tree"`
	IsWorktree bool   `json:"isWorktree,omitempty"`
}

// noteDependents writes down the trees that a move of gitDir would cut off, unless an earlier try has.
func noteDependents(gitDir, tree string) error {
	note := filepath.Join(gitDir, dependentsFile)
	if files.Exists(note) {
		return nil
	}
	var dependents []dependent
	eachInnerGitDir(gitDir, func(inner string) {
		if innerTree, isWorktree := treeOf(inner); innerTree != "" {
			dependents = append(dependents, dependent{pathBetween(gitDir, inner), pathBetween(tree, innerTree), isWorktree})
		}
	})
	if len(dependents) == 0 {
		return nil
	}
	data, err := exactjson.Marshal(dependents)
	if err != nil {
		return err
	}
	return files.ReplaceDurably(note, data, 0o666)
}

// eachInnerGitDir visits the git directories of gitDir's submodules and linked worktrees, and of theirs.
func eachInnerGitDir(gitDir string, visit func(string)) {
	var search func(dir string)
	search = func(dir string) {
		entries, _ := os.ReadDir(dir)
		for _, entry := range entries {
			switch inner := filepath.Join(dir, entry.Name()); {
			case !entry.IsDir():
			case files.Exists(filepath.Join(inner, "HEAD")):
				visit(inner)
				eachInnerGitDir(inner, visit)
			default:
				// A submodule's name may hold slashes.
				search(inner)
			}
		}
	}
	search(filepath.Join(gitDir, modulesDir))
	search(filepath.Join(gitDir, worktreesDir))
}

// treeOf returns the tree that a git directory names, if that tree names it in turn.
func treeOf(gitDir string) (tree string, isWorktree bool) {
	if dotGit, err := os.ReadFile(filepath.Join(gitDir, "gitdir")); err == nil && files.Exists(filepath.Join(gitDir, "commondir")) {
		tree, isWorktree = filepath.Dir(followPath(gitDir, string(dotGit))), true
	} else if _, way := worktreeSetting(gitDir); way != "" {
		tree = followPath(gitDir, way)
	}
	if back, err := gitdir.ReadPointer(filepath.Join(tree, ".git"), "gitdir: "); tree == "" || err != nil || files.RealPath(back) != files.RealPath(gitDir) {
		return "", false
	}
	return tree, isWorktree
}

// mendDependents reconnects the trees that noteDependents found to gitDir, where it is now.
func (s *System) mendDependents(ctx context.Context, gitDir, tree string) error {
	note := filepath.Join(gitDir, dependentsFile)
	data, err := os.ReadFile(note)
	if files.IsAbsent(err) {
		return nil
	}
	var dependents []dependent
	if err == nil {
		err = exactjson.Unmarshal(data, &dependents)
	}
	for _, d := range dependents {
		if inner, innerTree := followPath(gitDir, d.GitDir), followPath(tree, d.Tree); err == nil && isDirectory(innerTree) {
			err = s.reconnect(ctx, inner, innerTree, d.IsWorktree)
		}
	}
	if err != nil {
		return err
	}
	return os.Remove(note)
}

func (s *System) reconnect(ctx context.Context, gitDir, tree string, isWorktree bool) error {
	if !isWorktree {
		return s.connect(ctx, gitDir, tree)
	}
	// Every git reads absolute paths here; only recent ones read relative ones.
	if err := writeGitFile(tree, gitDir); err != nil {
		return err
	}
	return writeBackLink(gitDir, tree)
}

// writeBackLink tells the git directory of a linked worktree where its tree is.
func writeBackLink(gitDir, tree string) error {
	return files.Replace(filepath.Join(gitDir, "gitdir"), []byte(filepath.ToSlash(filepath.Join(tree, ".git"))+"\n"), 0o666)
}

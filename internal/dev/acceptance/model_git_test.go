package acceptance

import (
	"fmt"
	"io/fs"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

type gitSystem struct{}

func (gitSystem) controlDir() string { return ".git" }

// publish leaves the last revision on no branch, so that a clone has to fetch it by its id.
func (gitSystem) publish(box *testkit.Sandbox, name string, revisions []revision) []string {
	var commits []testkit.Commit
	for i, r := range revisions {
		commit := testkit.Commit{Branch: "side", Files: maps.Clone(r.files)}
		commit.Files[".gitignore"] = "*.o\n"
		if r.parent >= 0 {
			commit.From = fmt.Sprintf(":%d", r.parent+1)
			for file := range revisions[r.parent].files {
				if _, stays := r.files[file]; !stays {
					commit.Files[file] = testkit.Deleted
				}
			}
		}
		if i < mainLine {
			commit.Branch, commit.Tags = "main", []string{fmt.Sprintf("v1.%d.0", i)}
		} else if i == len(revisions)-1 {
			commit.Branch = "review"
		}
		commits = append(commits, commit)
	}
	var urls []string
	for _, upstream := range []*testkit.Upstream{box.EmptyUpstream(name), box.EmptyUpstream(name + mirrorSuffix)} {
		for i, id := range upstream.Import(commits...) {
			revisions[i].id = id
		}
		upstream.Git("update-ref", "refs/pull/1/head", "review")
		upstream.Git("branch", "--delete", "--force", "review")
		// Each history copies it, and few files copy quickly.
		upstream.Git("gc", "--quiet")
		urls = append(urls, "../"+filepath.Base(upstream.Dir))
	}
	return urls
}

func (gitSystem) actions() []userAction { return gitActions }

func (gitSystem) head(box *testkit.Sandbox, dir string) string {
	id, _, _ := strings.Cut(box.Ask(dir, testkit.RefFiles, "rev-parse", "HEAD", "--symbolic-full-name", "HEAD"), "\n")
	return id
}

func (gitSystem) state(*testkit.Sandbox, string) string { return "" }

func (gitSystem) served(h *history, dir string) []piece {
	return h.readRepository(dir).pieces
}

func (gitSystem) find(h *history, dir string) finding {
	found, gitDirs := finding{}, h.box.GitDirs(dir)
	if gitDirs == nil {
		return found
	}
	h.findInRefs(found, committed, gitDirs...)
	found.note(staged, h.piecesInIndex(dir)...)
	// A submodule's repository outlives its tree. One that has a tree is found again from there.
	_ = filepath.WalkDir(filepath.Join(gitDirs[0], "modules"), func(path string, _ fs.DirEntry, missing error) error {
		if missing != nil || !h.box.Exists(filepath.Join(path, "objects")) {
			return nil
		}
		h.findInRefs(found, setAside, path)
		return fs.SkipDir
	})
	return found
}

func (h *history) findInRefs(found finding, atBest keeping, gitDirs ...string) {
	r := h.readRepository(gitDirs...)
	for ref := range r.refs {
		pieces := r.piecesOf(ref)
		if commit, _ := objectOf(r.refs[ref]); h.keepingOf(ref) == stashed {
			// A stash does not promise to keep the commit that it was made on.
			below := reach(commit.parents[0])
			pieces = slices.DeleteFunc(slices.Clone(pieces), func(p piece) bool { return slices.Contains(below, p) })
		}
		found.note(min(atBest, h.keepingOf(ref)), pieces...)
	}
	for _, dir := range gitDirs {
		found.note(min(atBest, committed), reach(h.loggedIn(dir, "logs/refs/stash")...)...)
		found.note(inReflog, reach(h.loggedIn(dir, "logs")...)...)
	}
}

// keepingOf counts a ref of ours only if the user was told its name.
func (h *history) keepingOf(ref string) keeping {
	branch, isBranch := strings.CutPrefix(ref, "refs/heads/")
	isOurs := strings.HasPrefix(ref, "refs/scmproj/") || strings.HasPrefix(branch, "scmproj/")
	switch {
	case strings.HasPrefix(ref, "refs/scmproj/stash/"):
		return stashed
	case isOurs && !strings.Contains(h.told.String(), branch):
		return 0
	case isBranch, ref == "HEAD":
		return committed
	case isOurs:
		return setAside
	case strings.HasPrefix(ref, "refs/remotes/"):
		// The next fetch may take it away.
		return inReflog
	default:
		return referenced
	}
}

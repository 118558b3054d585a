package acceptance

import (
	"crypto/sha1"
	"fmt"
	"maps"
	"os"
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
			commit.Branch = "main"
		} else if i == len(revisions)-1 {
			commit.Branch = "review"
		}
		commits = append(commits, commit)
	}
	var urls []string
	for _, upstream := range []*testkit.Upstream{box.EmptyUpstream(name), box.EmptyUpstream(name + "-mirror")} {
		for i, id := range upstream.Import(commits...) {
			revisions[i].id = id
		}
		upstream.Git("update-ref", "refs/pull/1/head", "review")
		upstream.Git("branch", "--delete", "--force", "review")
		urls = append(urls, "file://"+upstream.Dir)
	}
	return urls
}

func (gitSystem) actions() []userAction {
	commit := func(h *history, dir string) {
		if name := pick(h, plainFiles); h.writeWork(dir, name) {
			h.git(dir, "add", "--", name)
			h.git(dir, "commit", "--quiet", "--message", "My work", "--", name)
		}
	}
	return []userAction{
		{"commit", commit},
		{"commit on a detached HEAD", func(h *history, dir string) {
			h.git(dir, "checkout", "--quiet", "--detach")
			commit(h, dir)
		}},
		{"commit on a new branch", func(h *history, dir string) {
			h.git(dir, "checkout", "--quiet", "-b", fmt.Sprint("topic-", len(h.story)))
			commit(h, dir)
		}},
		{"stage", func(h *history, dir string) {
			if name := pick(h, plainFiles); h.writeWork(dir, name) {
				h.git(dir, "add", "--", name)
			}
		}},
		{"stage, then put the file back", func(h *history, dir string) {
			name := pick(h, plainFiles)
			if was, err := os.ReadFile(filepath.Join(dir, name)); err == nil && h.writeWork(dir, name) {
				h.git(dir, "add", "--", name)
				h.box.Write(filepath.Join(dir, name), string(was))
			}
		}},
		{"stash", func(h *history, dir string) {
			h.writeWork(dir, "one")
			h.git(dir, "stash", "--quiet")
		}},
		{"detach", func(h *history, dir string) { h.git(dir, "checkout", "--quiet", "--detach") }},
		{wander, func(h *history, dir string) {
			h.git(dir, "checkout", "--quiet", "--no-overwrite-ignore", pick(h, []string{"main", "-", "HEAD~", "origin/main"}))
		}},
	}
}

// git runs a command of the user's, which may fail.
func (h *history) git(dir string, args ...string) {
	h.tell("#   git %s: status %d", strings.Join(args, " "), h.box.Run(dir, "git", args...).Code)
}

func (gitSystem) head(box *testkit.Sandbox, dir string) string {
	id, _, _ := strings.Cut(box.Ask(dir, testkit.RefFiles, "rev-parse", "HEAD", "--symbolic-full-name", "HEAD"), "\n")
	return id
}

func (gitSystem) state(*testkit.Sandbox, string) string { return "" }

// find does not look in reflogs, but for the stash: what only they keep is as good as lost.
func (gitSystem) find(box *testkit.Sandbox, dir string, texts []string) map[string]keeping {
	var stashes []string
	log, _ := os.ReadFile(box.Path(dir, ".git/logs/refs/stash"))
	for line := range strings.Lines(string(log)) {
		stashes = append(stashes, strings.Fields(line)[1])
	}
	listings := map[keeping]string{
		committed: box.Ask(dir, testkit.RefFiles, slices.Concat([]string{"rev-list", "--objects", "HEAD", "--branches"}, stashes)...),
		staged:    box.Ask(dir, []string{"index"}, "ls-files", "--stage"),
		// The refs that the log keeps do not count: nobody is told of them, and gc deletes them.
		setAside: box.Ask(dir, testkit.RefFiles, "rev-list", "--objects", "--exclude=refs/scmproj/kept/*", "--all"),
	}
	found := map[string]keeping{}
	for _, text := range texts {
		id := fmt.Sprintf("%x", sha1.Sum(fmt.Appendf(nil, "blob %d\x00%s", len(text), text)))
		for how, listing := range listings {
			if strings.Contains(listing, id) {
				found[text] = max(found[text], how)
			}
		}
	}
	return found
}

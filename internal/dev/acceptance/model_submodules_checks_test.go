package acceptance

import (
	"os"
	"path"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

// checkForPlainGit holds a command to what it promises those who know nothing of us.
func (h *history) checkForPlainGit(command writer, args []string, o outcome) {
	// Not even a forced push may take Bob's work: Alice never rewrites a commit of his on purpose.
	for _, p := range h.plainWork {
		if o.before.work[p] == published && o.after.work[p] != published && !h.wandered {
			h.t.Fatalf("bob has pushed %q, and it is now %v", p, o.after.work[p])
		}
	}
	if command.is(pushes) {
		h.checkNothingOfOurs(o)
	}
	if !o.done || o.disturbed || slices.Contains(args, "--keep-going") {
		return
	}
	switch line := strings.Join(args, " "); {
	case command.name == "clone":
		h.checkOrdinary(args[len(args)-1], true)
	case command.name == "checkout" && (len(args) == 1 || strings.HasPrefix(args[1], "-")):
		h.checkOrdinary(workspaceDir, line == "checkout" || line == "checkout --force")
	case command.name == "pull":
		h.checkOrdinary(workspaceDir, false)
		if !slices.Contains(args, "--keep") {
			h.checkJoined(o)
		}
	}
}

// checkOrdinary asks git itself. Unless isExact, a submodule may be ahead of its gitlink, or where the user went.
func (h *history) checkOrdinary(top string, isExact bool) {
	box := h.box.With("GIT_OPTIONAL_LOCKS=0")
	dirs := []string{top}
	for line := range strings.Lines(box.Git(top, "submodule", "status", "--recursive")) {
		fields := strings.Fields(line[1:])
		dir := path.Join(top, fields[1])
		switch {
		case line[0] == '-' && h.hasDeinitialised:
			continue
		case line[0] == '+' && !isExact && (h.wandered || !ancestors(h.gitlinkOf(dirs, dir))[fields[0]]):
		case line[0] != ' ':
			h.t.Fatalf("git submodule status says %q", line)
		}
		if info, err := os.Lstat(h.box.Path(dir, ".git")); err != nil || info.IsDir() {
			h.t.Fatalf("%s does not keep its repository where git would", dir)
		}
		dirs = append(dirs, dir)
	}
	for _, dir := range dirs {
		for line := range strings.Lines(box.Git(dir, "status", "--porcelain", "--ignored", "--untracked-files=all", "--ignore-submodules=all", "--no-renames")) {
			if name := strings.TrimSpace(line[3:]); !isUsersFile(name) && !h.isLeftBehind(dir, name) {
				h.t.Fatalf("git status in %s says %q", dir, line)
			}
		}
	}
	h.tally.add(foundOrdinary, true)
}

// gitlinkOf looks for a submodule's in the index of each of the trees around it.
func (h *history) gitlinkOf(outer []string, dir string) string {
	for _, around := range outer {
		inner, isInside := strings.CutPrefix(dir, around+"/")
		if pin := gitlinksIn(h.box.Index(around))[inner]; isInside && pin != "" {
			return pin
		}
	}
	h.t.Fatalf("%s has no gitlink", dir)
	return ""
}

// isLeftBehind reports whether name is the tree of a dropped submodule, which stays if it has work in it.
func (h *history) isLeftBehind(dir, name string) bool {
	return h.box.GitDirs(path.Join(dir, name)) != nil && strings.Contains(h.told.String(), strings.TrimSuffix(name, "/"))
}

// isUsersFile reports whether the model's users or upstreams write a file of that name.
func isUsersFile(name string) bool {
	others := []string{longFile, stampFile, gitmodulesFile, ".gitignore", "in/one", "out", "news", "copied"}
	return slices.Contains(slices.Concat(plainFiles, ignoredFiles, others), name)
}

// checkJoined asks that a pull of main keeps each gitlink that has moved there, whatever the user did to it.
func (h *history) checkJoined(o outcome) {
	root := h.repositoryAt(workspaceDir)
	was, _, _ := strings.Cut(o.before.sight[".git HEAD"], " ")
	if root.branch != "main" {
		return
	}
	gitDir, theirs := h.box.Path(workspaceDir, ".git"), root.refs["refs/remotes/origin/main"]
	base := strings.TrimSpace(h.box.Run(workspaceDir, "git", "merge-base", was, theirs).Stdout)
	if base == "" {
		return
	}
	common, joined := h.projectAt(gitDir, base), h.projectAt(gitDir, "HEAD")
	for _, e := range h.projectAt(gitDir, theirs) {
		if i := indexOf(common, e.name); i >= 0 && common[i].pin == e.pin {
			continue
		}
		i := indexOf(joined, e.name)
		if i < 0 || !ancestors(joined[i].pin)[e.pin] {
			h.t.Fatalf("origin/main has moved %s to %s, and the pull ends with %v", e.name, e.pin, joined)
		}
		h.tally.add(gitlinksJoined, joined[i].pin != e.pin)
	}
}

// checkNothingOfOurs looks at each repository that a command has pushed to.
func (h *history) checkNothingOfOurs(o outcome) {
	for _, dir := range sortedKeys(o.after.remotes) {
		was, is := o.before.remotes[dir], o.after.remotes[dir]
		for _, ref := range sortedKeys(is.refs) {
			if was.refs[ref] == is.refs[ref] {
				continue
			}
			if strings.Contains(ref, "scmproj") {
				h.t.Fatalf("%s has got the ref %s", path.Base(dir), ref)
			}
			for commit := range ancestors(is.refs[ref]) {
				if !was.reaches(commit) {
					h.checkPushedCommit(dir, commit)
				}
			}
		}
	}
}

// checkPushedCommit allows only the users' own files and words, and gitlinks that .gitmodules lists.
func (h *history) checkPushedCommit(dir, commit string) {
	if text := h.server.Git(dir, "cat-file", "commit", commit); strings.Contains(strings.ToLower(strings.ReplaceAll(text, h.server.Dir, "")), "scmproj") {
		h.t.Fatalf("a commit in %s speaks of us:\n%s", path.Base(dir), text)
	}
	listed := h.projectAt(dir, commit)
	for line := range strings.Lines(h.server.Git(dir, "ls-tree", "-r", "--name-only", commit)) {
		name := strings.TrimSpace(line)
		if !isUsersFile(name) && !slices.ContainsFunc(listed, func(e entry) bool { return e.path == name }) {
			h.t.Fatalf("%s in %s holds %s", commit, path.Base(dir), name)
		}
	}
}

// hasStraySubmodule reports whether any is at another commit than its gitlink.
func hasStraySubmodule(sight testkit.Fingerprint) bool {
	for key, index := range sight {
		if dir, isIndex := strings.CutSuffix(key, ".git index"); isIndex {
			for inner, pin := range gitlinksIn(index) {
				if !strings.HasPrefix(sight[dir+inner+"/.git HEAD"], pin) {
					return true
				}
			}
		}
	}
	return false
}

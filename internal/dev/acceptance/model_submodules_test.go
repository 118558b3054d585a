package acceptance

import (
	"fmt"
	"os"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

// TestModelWithSubmodules is TestModel on a project of submodules that nobody has converted. Alice uses our
// commands with plain git between them, and Bob has only plain git.
func TestModelWithSubmodules(t *testing.T) {
	t.Parallel()
	playHistories(t, effort(t, "SCMPROJ_TEST_HISTORIES", 10), submodules, gitSystem{})
}

const gitmodulesFile = ".gitmodules"

// submoduleWriters are the commands that need no project.cfg.
var submoduleWriters = []string{
	"pull", "checkout", "publish", "commit", "switch", "update", "rebase", "merge", "undo", "stash push", "stash pop",
	"stage", "unstage", "revert", "cherry-pick", "branch", "worktree add", "worktree remove", "clone", "fetch",
}

func (f form) writers() []writer {
	if f == metaFiles {
		return writers
	}
	var rows []writer
	for _, name := range submoduleWriters {
		rows = append(rows, commandOf(words(name)))
	}
	return rows
}

// gitlinksIn reads what git ls-files --stage or git ls-tree -r prints. It leaves out those with a conflict.
func gitlinksIn(listing string) map[string]string {
	links := map[string]string{}
	for line := range strings.Lines(listing) {
		switch words := strings.Fields(line); {
		case words[0] != "160000":
		case words[1] == "commit":
			links[words[3]] = words[2]
		case words[2] == "0":
			links[words[3]] = words[1]
		}
	}
	return links
}

// parseSubmodules passes over an entry with no gitlink, as git does.
func parseSubmodules(gitmodules, listing string) []entry {
	entries, links := parseProject(gitmodules, ""), gitlinksIn(listing)
	for i, e := range entries {
		entries[i].pin = links[e.path]
	}
	return slices.DeleteFunc(entries, func(e entry) bool { return e.pin == "" })
}

func (h *history) submodulesIn(dir string) []entry {
	if listed := h.textOf(dir, gitmodulesFile); listed != "" {
		return parseSubmodules(listed, h.box.Index(dir))
	}
	return nil
}

// startSuperproject always lists net, which has a submodule of its own.
func (h *history) startSuperproject() {
	var entries []entry
	var listed strings.Builder
	for i, name := range componentNames[:2+h.random.IntN(2)] {
		l := h.libraries[i]
		e := l.entry(name, pick(h, []string{"", "libs/"})+name, l.revisions[pick(h, []int{2, mainLine - 1, mainLine - 1})])
		entries = append(entries, e)
		fmt.Fprintf(&listed, "[submodule %q]\n\tpath = %s\n\turl = %s\n", e.name, e.path, e.url)
	}
	files := h.pinFiles(entries)
	files[gitmodulesFile], files[longFile] = listed.String(), longText()
	h.server.EmptyUpstream(rootName).Commit(files)
	h.tellProject(entries)
}

// meetPlainColleague leaves the turn with Alice, who may have cloned before she had heard of us.
func (h *history) meetPlainColleague() {
	box := testkit.NewIn(h.t, h.server.Path("bob"), h.t.Cleanup)
	box.Config("protocol.file.allow", "always")
	box.Git(".", "clone", "--quiet", h.rootURL(), workspaceDir)
	h.user, h.colleague = &user{name: "bob", box: box}, h.newUser("alice")
	if h.chance(2) {
		h.tell("# alice has cloned with plain git")
		h.colleague.box.Git(".", "clone", "--quiet", "--recurse-submodules", h.rootURL(), workspaceDir)
	}
	h.changeTurns()
}

// superprojectActions are Alice's plain git in the root.
var superprojectActions = []userAction{
	{"update the submodules", func(h *history, dir string) {
		h.git(dir, words("submodule --quiet update", h.oneOf("", "--init --recursive", "--init --recursive"))...)
	}},
	{"pull", func(h *history, _ string) { h.pullByGit() }},
	{"commit in a submodule, and add its gitlink", func(h *history, dir string) {
		e := h.someEntry()
		if h.box.GitDirs(h.dirOf(e)) != nil && h.commitWork(h.dirOf(e)) && h.git(dir, "add", "--", e.path) && h.chance(2) {
			// The message is no work: like git, a rebase drops a commit whose gitlink upstream has taken in.
			h.git(dir, "commit", "--quiet", "--message", "Pin")
		}
	}},
	{"comment on the submodules", func(h *history, dir string) { h.commentOn(dir, gitmodulesFile) }},
	{"leave a submodule out", func(h *history, dir string) {
		h.git(dir, "submodule", "--quiet", "deinit", "--", h.someEntry().path)
	}},
}

// reshapeSuperproject has plain git change the gitlinks, and leave the submodules' trees behind.
func (h *history) reshapeSuperproject() {
	if entries := h.project(); len(entries) > 0 && h.chance(2) {
		e := pick(h, entries)
		// Until we have seen a submodule, nothing tells a gitlink that was staged by hand from a move of the submodule.
		if gitDirs := h.box.GitDirs(h.dirOf(e)); gitDirs != nil && !h.box.Exists(path.Join(gitDirs[0], "scmproj-memory.json")) {
			h.wandered = true
		}
		h.git(workspaceDir, "update-index", "--cacheinfo", "160000,"+pick(h, h.libraryOf(e).revisions).id+","+e.path)
		return
	}
	h.asColleague(func() {
		h.catchUp()
		h.rearrangeByGit()
		h.pushByGit()
	})
	h.pullByGit()
}

// mustGit is for Bob. He keeps out of git's own troubles, so a failure comes from what we have pushed.
func (h *history) mustGit(dir, line string, more ...string) {
	h.tell("#   in %s: git %s", h.short(h.box.Path(dir)), strings.Join(words(line, more), " "))
	h.dated(h.box).Git(dir, words(line, more)...)
}

// catchUp is how Bob starts his day. It must give him all that main pins.
func (h *history) catchUp() {
	h.mustGit(workspaceDir, "pull --quiet --rebase")
	h.mustGit(workspaceDir, "submodule --quiet update --init --recursive")
	h.checkComponents(h.projectAt(h.remoteDir(rootName+".git"), "main"), workspaceDir, false)
}

// workByGit commits in the submodules and the root, and pushes from the inside out.
func (h *history) workByGit() {
	h.catchUp()
	for _, e := range h.project() {
		if h.chance(2) {
			h.advanceByGit(h.box.Path(workspaceDir), e)
		}
	}
	if h.chance(4) {
		h.rearrangeByGit()
	}
	h.pushByGit()
}

func (h *history) advanceByGit(outer string, e entry) {
	dir := path.Join(outer, e.path)
	h.mustGit(dir, "fetch --quiet --no-recurse-submodules")
	if !h.git(dir, "merge", "--quiet", "--no-edit", "origin/main") {
		h.git(dir, "merge", "--abort")
		return
	}
	for _, inner := range h.projectIn(dir) {
		h.mustGit(dir, "submodule --quiet update --init")
		if h.chance(2) {
			h.advanceByGit(dir, inner)
		}
	}
	h.commitByGit(dir)
	h.mustGit(dir, "push --quiet origin HEAD:refs/heads/main")
	h.mustGit(outer, "add --", e.path)
	h.tally.add(pushedByGit, true)
}

// commitByGit commits new work with all that is staged.
func (h *history) commitByGit(dir string) {
	h.stageWork(dir)
	message := h.newMessage()
	h.mustGit(dir, "commit --quiet --allow-empty --message", message)
	h.plainWork = append(h.plainWork, piece(message))
}

func (h *history) pushByGit() {
	h.commitByGit(h.box.Path(workspaceDir))
	h.mustGit(workspaceDir, "push --quiet")
}

// rearrangeByGit adds, moves or removes a submodule. Each name and path is new, as git is poor at reusing them.
func (h *history) rearrangeByGit() {
	entries, place := h.project(), h.newName("place")
	switch {
	case len(entries) < 2 || h.chance(3):
		h.mustGit(workspaceDir, "submodule --quiet add", pick(h, h.libraries[:3]).urls[0], place)
	case h.chance(2):
		// git mv leaves the submodules of a submodule pointing nowhere.
		e := pick(h, entries)
		h.mustGit(h.dirOf(e), "submodule --quiet deinit --all")
		h.mustGit(workspaceDir, "mv", e.path, place)
	default:
		// So does git rm, and git pull then fails on any branch that still has the submodule.
		e := pick(h, entries)
		store := h.box.GitDirs(h.dirOf(e))[0]
		h.mustGit(workspaceDir, "rm --quiet --force", e.path)
		h.box.Check(os.RemoveAll(store))
	}
}

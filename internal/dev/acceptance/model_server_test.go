package acceptance

import (
	"path"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

const mainRef = "refs/heads/main"

// remoteDir is where a URL leads.
func (h *history) remoteDir(url string) string {
	return h.server.Path(testkit.RemoteDir, path.Base(url))
}

// remotes lists the server's repositories.
func (h *history) remotes() (remotes []tree) {
	for _, l := range h.libraries {
		for _, url := range l.urls {
			remotes = append(remotes, tree{h.remoteDir(url), l.system})
		}
	}
	if root := h.remoteDir(rootName + ".git"); h.server.Exists(root) {
		remotes = append(remotes, tree{root, gitSystem{}})
	}
	return remotes
}

// readRemotes reads those of git, by directory.
func (h *history) readRemotes() map[string]*gitRepository {
	read := map[string]*gitRepository{}
	for _, remote := range h.remotes() {
		if remote.system == (gitSystem{}) {
			read[remote.dir] = h.readRepository(remote.dir)
		}
	}
	return read
}

// projectAt reads the meta files of a commit in a bare repository.
func (h *history) projectAt(dir, commit string) []entry {
	show := func(file string) string { return h.server.Run(dir, "git", "cat-file", "blob", commit+":"+file).Stdout }
	if h.form == submodules {
		return parseSubmodules(show(gitmodulesFile), h.server.Run(dir, "git", "ls-tree", "-r", commit).Stdout)
	}
	if config := show(testkit.ConfigFile); config != "" {
		return parseProject(config, show(testkit.SnapshotFile))
	}
	return nil
}

// checkPushes looks at each branch and tag that a command has moved on the server.
func (h *history) checkPushes(o outcome) {
	for _, dir := range sortedKeys(o.after.remotes) {
		was, is := o.before.remotes[dir], o.after.remotes[dir]
		isRoot := dir == h.remoteDir(rootName+".git")
		for _, ref := range sortedKeys(is.refs) {
			if ref == "HEAD" || was.refs[ref] == is.refs[ref] {
				continue
			}
			if isRoot {
				h.tally.add(rootPublished, true)
				h.checkPins(o, dir, is.refs[ref])
			} else {
				h.checkTopicWork(dir, ref, was, is)
			}
		}
	}
}

// checkPins asks that a ref on the server reaches each pin of a commit, and each of theirs.
func (h *history) checkPins(o outcome, dir, commit string) {
	for _, e := range h.projectAt(dir, commit) {
		remote := o.after.remotes[h.remoteDir(e.url)]
		if remote == nil || e.pin == "" {
			continue
		}
		if !remote.reaches(e.pin) {
			h.t.Fatalf("%s has %s, which pins %s at %s, and %s lacks that", path.Base(dir), commit, e.name, e.pin, e.url)
		}
		if !o.before.remotes[h.remoteDir(e.url)].reaches(e.pin) {
			h.checkSubmodules(o, e)
		}
		h.checkPins(o, h.remoteDir(e.url), e.pin)
	}
}

// checkSubmodules asks the same of the submodules of a pin that the command has pushed. They all come from util.
func (h *history) checkSubmodules(o outcome, e entry) {
	for line := range strings.Lines(h.server.Git(h.remoteDir(e.url), "ls-tree", e.pin, "vendored")) {
		if id := strings.Fields(line)[2]; !o.after.remotes[h.remoteDir(h.util().urls[0])].reaches(id) {
			h.t.Fatalf("%s is pinned at %s, and the server lacks its submodule's commit %s", e.name, e.pin, id)
		}
	}
}

// checkTopicWork lets a topic's work onto a component's main only from a root on main that has taken it in.
func (h *history) checkTopicWork(dir, ref string, was, is *gitRepository) {
	had := was.piecesOf(ref)
	for _, p := range is.piecesOf(ref) {
		if !h.topicWork[p] || slices.Contains(had, p) {
			continue
		}
		if ref != mainRef {
			h.tally.add(topicPublished, true)
			return
		}
		if !slices.Contains(h.pinnedBy(h.box.Path(workspaceDir, ".git"), "main"), p) {
			h.t.Fatalf("%q was committed for a topic, and is now on main in %s", p, path.Base(dir))
		}
	}
}

// pinnedBy lists the published pieces behind the pins of a commit.
func (h *history) pinnedBy(gitDir, commit string) (pieces []piece) {
	for _, e := range h.projectAt(gitDir, commit) {
		if dir := h.remoteDir(e.url); h.libraryOf(e).system == (gitSystem{}) {
			pieces = slices.Concat(pieces, reach(e.pin), h.pinnedBy(dir, e.pin))
		}
	}
	return pieces
}

// upstreamOf is nil for a library of another system.
func (h *history) upstreamOf(e entry) *testkit.Upstream {
	if h.libraryOf(e).system != (gitSystem{}) {
		return nil
	}
	return h.server.EmptyUpstream(strings.TrimSuffix(path.Base(e.url), ".git"))
}

// advance is a commit of someone else's on main. Its files may be those that a user has changed.
func (h *history) advance(upstream *testkit.Upstream, files testkit.Files) string {
	if h.chance(2) {
		lines := strings.SplitAfter(upstream.Git("cat-file", "blob", "main:"+longFile)+"\n", "\n")
		lines[h.random.IntN(len(lines))] = h.newName("upstream") + "\n"
		files[longFile] = strings.Join(lines, "")
	} else if len(files) == 0 {
		files[pick(h, []string{"one", "two", "notes", "news"})] = h.newName("upstream") + "\n"
	}
	id := upstream.Commit(files)
	h.tell("# upstream, %s changes %s in %.7s", upstream.Name, sortedKeys(files), id)
	return id
}

// advanceLibraries moves main in most libraries of the entries, and returns those with the new pins.
func (h *history) advanceLibraries(entries []entry) []entry {
	for i, e := range entries {
		if upstream := h.upstreamOf(e); upstream != nil && !h.chance(4) {
			entries[i].pin = h.advance(upstream, testkit.Files{})
		}
	}
	return entries
}

// advanceProject is someone else's work on main, in the libraries and the root.
func (h *history) advanceProject() {
	if h.form == submodules {
		h.asColleague(h.workByGit)
		return
	}
	root := h.server.EmptyUpstream(rootName)
	h.advance(root, h.pinFiles(h.advanceLibraries(h.projectAt(root.Dir, "main"))))
}

// land does what a forge does with a branch, in each repository that has it: it merges or squashes it into
// main, keeps its commits under refs/pull, and may delete it.
func (h *history) land(branch string) {
	remotes := h.readRemotes()
	for _, dir := range sortedKeys(remotes) {
		tip := remotes[dir].refs["refs/heads/"+branch]
		if tip == "" {
			continue
		}
		forge := h.dated(h.server)
		merged := forge.Run(dir, "git", "merge-tree", "--write-tree", "main", tip)
		if merged.Code != 0 {
			h.tell("# upstream, %s cannot take %s", path.Base(dir), branch)
			continue
		}
		parents := h.oneOf("-p main", "-p main -p "+tip)
		landed := forge.Git(dir, words("commit-tree -m Land "+merged.Stdout, parents)...)
		forge.Git(dir, "update-ref", mainRef, landed)
		forge.Git(dir, "update-ref", "refs/pull/"+h.newName("review")+"/head", tip)
		h.tell("# upstream, %s lands %s as %.7s %s", path.Base(dir), branch, landed, parents)
		if h.chance(2) {
			forge.Git(dir, "update-ref", "-d", "refs/heads/"+branch)
			h.tell("#   and deletes it")
		}
		for _, p := range reach(tip) {
			delete(h.topicWork, p)
		}
	}
}

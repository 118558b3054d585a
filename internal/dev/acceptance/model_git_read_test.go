package acceptance

import (
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
)

// A gitRepository is what plain git shows of one's refs.
type gitRepository struct {
	// refs holds the commit of HEAD and of each ref, and branch is the one that is checked out.
	refs   map[string]string
	branch string
	// holds lists the pieces that each ref reaches or has in its message, and pieces those of all.
	holds  map[string][]piece
	pieces []piece
}

// A gitObject is a blob, or a commit with the pieces in its message and its changes.
type gitObject struct {
	parents []string
	pieces  []piece
}

// objects holds each gitObject that any history has met, by its id, which always means the same.
var objects sync.Map

func objectOf(id string) (object gitObject, isKnown bool) {
	known, _ := objects.Load(id)
	object, isKnown = known.(gitObject)
	return object, isKnown
}

func isUnknown(id string) bool {
	_, isKnown := objectOf(id)
	return !isKnown
}

// records runs git on a repository, whatever its user's settings and replacements. Each record starts
// with a NUL, and has a line of words before its text.
func (h *history) records(gitDir string, each func(words []string, text string), args ...string) {
	plain := h.server.With("GIT_DIR="+gitDir, "GIT_WORK_TREE="+gitDir, "GIT_NO_REPLACE_OBJECTS=1")
	for _, record := range strings.Split(plain.Git(".", args...), "\x00")[1:] {
		line, text, _ := strings.Cut(record, "\n")
		each(strings.Fields(line), text)
	}
}

// learn reads the repository's history, unless it knows those commits.
func (h *history) learn(gitDir string, ids []string) {
	if !slices.ContainsFunc(ids, isUnknown) {
		return
	}
	var order []string
	commits := map[string]gitObject{}
	h.records(gitDir, func(words []string, text string) {
		order = append(order, words[0])
		commits[words[0]] = gitObject{words[1:], append(commits[words[0]].pieces, piecesIn(text)...)}
	}, "log", "--all", "--reflog", "--topo-order", "--format=%x00%H %P%n%B", "--patch", "-m", "--unified=0", "--no-renames")
	// Parents go first: another history may meet a commit as soon as it is stored.
	for _, id := range slices.Backward(order) {
		objects.Store(id, commits[id])
	}
}

// readRepository takes the directories that Sandbox.GitDirs returns.
func (h *history) readRepository(gitDirs ...string) *gitRepository {
	key := h.box.Digest(gitDirs, []string{"HEAD", "packed-refs", "refs"})
	if known := h.repositories[key]; known != nil {
		return known
	}
	r, tips := &gitRepository{refs: map[string]string{}, holds: map[string][]piece{}}, []string{}
	h.records(gitDirs[0], func(words []string, text string) {
		if kind, id := words[len(words)-2], words[len(words)-1]; kind == "commit" {
			r.refs[words[0]], r.holds[words[0]], tips = id, piecesIn(text), append(tips, id)
		}
	}, "for-each-ref", "--format=%00%(refname) %(objecttype) %(objectname) %(*objecttype) %(*objectname)%0a%(contents)")
	r.refs["HEAD"] = strings.TrimSpace(h.box.Read(filepath.Join(gitDirs[0], "HEAD")))
	if branch, isOnOne := strings.CutPrefix(r.refs["HEAD"], "ref: refs/heads/"); isOnOne {
		r.branch, r.refs["HEAD"] = branch, r.refs["refs/heads/"+branch]
	} else {
		tips = append(tips, r.refs["HEAD"])
	}
	h.learn(gitDirs[0], tips)
	all := finding{}
	for ref, id := range r.refs {
		r.holds[ref] = append(r.holds[ref], reach(id)...)
		all.note(committed, r.holds[ref]...)
	}
	r.pieces = sortedKeys(all)
	h.repositories[key] = r
	return r
}

// repositoryAt returns an empty repository where there is no git tree.
func (h *history) repositoryAt(dir string) *gitRepository {
	if gitDirs := h.box.GitDirs(dir); gitDirs != nil {
		return h.readRepository(gitDirs...)
	}
	return &gitRepository{}
}

// refsInSight describes a tree's HEAD, and its branches and stash.
func (h *history) refsInSight(dir string) (head, branches string) {
	r := h.repositoryAt(dir)
	for _, ref := range sortedKeys(r.refs) {
		if strings.HasPrefix(ref, "refs/heads/") || ref == "refs/stash" {
			branches += fmt.Sprintln(ref, r.refs[ref])
		}
	}
	return r.refs["HEAD"] + " " + r.branch, branches
}

// loggedIn lists the commits in the reflogs at or below a path in a git directory.
func (h *history) loggedIn(gitDir, top string) (ids []string) {
	_ = filepath.WalkDir(filepath.Join(gitDir, top), func(path string, entry fs.DirEntry, missing error) error {
		if missing == nil && !entry.IsDir() {
			log, _ := os.ReadFile(path)
			for line := range strings.Lines(string(log)) {
				ids = append(ids, strings.Fields(line)[:2]...)
			}
		}
		return nil
	})
	ids = slices.DeleteFunc(ids, func(id string) bool { return strings.Trim(id, "0") == "" })
	h.learn(gitDir, ids)
	return ids
}

func (h *history) piecesInIndex(dir string) (pieces []piece) {
	var ids []string
	for line := range strings.Lines(h.box.Index(dir)) {
		const gitlinkMode = "160000"
		if words := strings.Fields(line); words[0] != gitlinkMode {
			ids = append(ids, words[1])
		}
	}
	for _, id := range ids {
		if isUnknown(id) {
			objects.Store(id, gitObject{pieces: piecesIn(h.server.Git(dir, "cat-file", "blob", id))})
		}
		blob, _ := objectOf(id)
		pieces = append(pieces, blob.pieces...)
	}
	return pieces
}

func (r *gitRepository) piecesOf(ref string) []piece { return r.holds[ref] }

func (r *gitRepository) reaches(commit string) bool {
	return ancestors(slices.Collect(maps.Values(r.refs))...)[commit]
}

// named lists the refs below a prefix, without it.
func (r *gitRepository) named(prefix string) (names []string) {
	for _, ref := range sortedKeys(r.refs) {
		if name, ok := strings.CutPrefix(ref, prefix); ok {
			names = append(names, name)
		}
	}
	return names
}

// reach lists the pieces in commits that have been read, and in their ancestors.
func reach(tips ...string) []piece {
	found := finding{}
	for id := range ancestors(tips...) {
		commit, _ := objectOf(id)
		found.note(committed, commit.pieces...)
	}
	return sortedKeys(found)
}

// ancestors includes the tips.
func ancestors(tips ...string) map[string]bool {
	seen := map[string]bool{}
	var visit func(ids []string)
	visit = func(ids []string) {
		for _, id := range ids {
			if !seen[id] {
				seen[id] = true
				commit, _ := objectOf(id)
				visit(commit.parents)
			}
		}
	}
	visit(tips)
	return seen
}

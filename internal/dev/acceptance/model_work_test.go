package acceptance

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// keeping says how a piece of work is kept. The greater, the safer.
type keeping int

const (
	_ keeping = iota // lost
	// setAside is parked, or saved under a name of the tool's.
	setAside
	ignoredFile
	// staged is in the index alone, and uncommitted is on disk.
	staged
	uncommitted
	// committed is on a branch, on HEAD or in a stash.
	committed
)

func (k keeping) String() string {
	return [...]string{"lost", "set aside", "an ignored file", "staged", "uncommitted", "committed"}[k]
}

const workPrefix = "my work "

// A tree is a repository below the root.
type tree struct {
	dir    string
	system system
}

// survey walks the workspace, the tool's state included.
func (h *history) survey(onTree func(t tree, hidden bool), onFile func(path string, hidden bool)) {
	root := h.box.Path(workspaceDir)
	state := filepath.Join(root, ".git", "scmproj")
	for _, top := range []string{root, state} {
		if !h.box.Exists(top) {
			continue
		}
		h.box.Check(filepath.WalkDir(top, func(path string, entry fs.DirEntry, err error) error {
			if err != nil {
				return err
			}
			if !entry.IsDir() {
				onFile(path, top == state)
				return nil
			}
			if path == filepath.Dir(state) {
				return fs.SkipDir
			}
			for _, s := range h.systems {
				if entry.Name() == s.controlDir() {
					onTree(tree{filepath.Dir(path), s}, top == state)
					return fs.SkipDir
				}
			}
			return nil
		}))
	}
}

func (h *history) trees() (trees []tree) {
	h.survey(func(t tree, hidden bool) {
		if !hidden {
			trees = append(trees, t)
		}
	}, func(string, bool) {})
	return trees
}

// findWork looks for each piece of work as a user would: in files, and in what repositories can show.
func (h *history) findWork() map[string]keeping {
	found := map[string]keeping{}
	note := func(text string, how keeping, hidden bool) {
		if hidden {
			how = min(how, setAside)
		}
		found[text] = max(found[text], how)
	}
	if len(h.work) == 0 {
		return found
	}
	h.survey(func(t tree, hidden bool) {
		for text, how := range t.system.find(h.box, t.dir, h.work) {
			note(text, how, hidden)
		}
	}, func(path string, hidden bool) {
		text, _ := os.ReadFile(path)
		switch {
		case !slices.Contains(h.work, string(text)):
		case strings.HasSuffix(path, ".o"):
			note(string(text), ignoredFile, hidden)
		default:
			note(string(text), uncommitted, hidden)
		}
	})
	return found
}

// A leave says what the user has asked for that puts work in a less safe place.
type leave struct {
	// force lets any file be set aside, and uncommit lets a commit become files again.
	force, uncommit bool
	// restage lets a file replace its staged version, as git commit --all does.
	restage bool
	// replay lets work go again that only a command had brought back, such as a commit that the user walked away from.
	replay bool
}

// checkWork allows an ignored file to be set aside. Without leave, a commit stays a commit.
func (h *history) checkWork(before, after map[string]keeping, given leave) {
	for text, is := range after {
		if is != 0 && before[text] == 0 {
			h.revived = append(h.revived, text)
		}
	}
	for text, was := range before {
		least := min(was, ignoredFile)
		switch {
		case was == staged && given.restage, given.replay && slices.Contains(h.revived, text):
			continue
		case was == committed && !given.uncommit:
			least = committed
		case was == ignoredFile, given.force:
			least = setAside
		}
		if after[text] < least {
			h.t.Fatalf("%q was %v, and is now %v", text, was, after[text])
		}
	}
}

// wander names the action that takes a tree to some other revision.
const wander = "go elsewhere"

func (h *history) userActs(times int) {
	trees := h.trees()
	for range min(times, times*len(trees)) {
		t := pick(h, trees)
		action := pick(h, append(t.system.actions(),
			userAction{"edit", func(h *history, dir string) { h.writeWork(dir, pick(h, plainFiles)) }},
			userAction{"build", func(h *history, dir string) { h.writeWork(dir, pick(h, ignoredFiles)) }},
		))
		h.tell("# in %s: %s", strings.TrimPrefix(t.dir, h.box.Path(workspaceDir)+"/"), action.name)
		action.do(h, t.dir)
		h.wandered = h.wandered || action.name == wander
	}
}

// writeWork gives a file a text that exists nowhere else, unless a directory or file is in the way.
func (h *history) writeWork(dir, name string) bool {
	text := fmt.Sprintf("%s%d\n", workPrefix, len(h.work))
	path := filepath.Join(dir, name)
	if os.MkdirAll(filepath.Dir(path), 0o777) != nil || os.WriteFile(path, []byte(text), 0o666) != nil {
		return false
	}
	h.work = append(h.work, text)
	h.tell("#   %s holds %q", name, text)
	return true
}

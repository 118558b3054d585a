package acceptance

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

// A piece of work is a text that a user wrote in a file, a message or a note. No two are alike.
type piece string

const workPrefix = "my work "

var piecePattern = regexp.MustCompile(workPrefix + `\d+\.`)

// An origin is where a piece was written: the file, if any, and the root's topic at that time.
type origin struct{ file, topic string }

func (h *history) newPiece(file string) piece {
	p := piece(fmt.Sprintf("%s%d.", workPrefix, len(h.origins)+1))
	h.origins[p] = origin{file, h.topic()}
	return p
}

func (h *history) newMessage() string {
	return string(h.newPiece(""))
}

func piecesIn(text string) (pieces []piece) {
	for _, found := range piecePattern.FindAllString(text, -1) {
		pieces = append(pieces, piece(found))
	}
	return pieces
}

// keeping says how a piece of work is kept. The greater, the safer.
type keeping int

const (
	_ keeping = iota // lost
	inReflog
	// setAside is parked, or saved under a name that our output gave.
	setAside
	// referenced is in a tag, a note or another ref of the user's.
	referenced
	ignoredFile
	// stashed is in a stash of ours.
	stashed
	// staged is in the index alone, and uncommitted is on disk.
	staged
	uncommitted
	// committed is on a branch, on HEAD or in a stash.
	committed
	published
)

func (k keeping) String() string {
	return [...]string{
		"lost", "only in a reflog", "set aside", "in a ref", "an ignored file", "stashed", "staged", "uncommitted", "committed", "published",
	}[k]
}

// A finding says how each piece is kept at best.
type finding map[piece]keeping

func (f finding) note(how keeping, pieces ...piece) {
	for _, p := range pieces {
		f[p] = max(f[p], how)
	}
}

// A tree is a working tree of a repository.
type tree struct {
	dir    string
	system system
}

// A surveyor is told of trees and files. Those in a state directory are hidden.
type surveyor struct {
	onTree func(t tree, hidden bool)
	onFile func(path string, hidden bool)
}

// survey walks a directory of the user's, and where a user is told to look in the tool's state.
func (h *history) survey(top string, hidden bool, s surveyor) {
	if !h.box.Exists(top) {
		return
	}
	h.box.Check(filepath.WalkDir(h.box.Path(top), func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		i := slices.IndexFunc(h.systems, func(s system) bool { return s.controlDir() == entry.Name() })
		if i < 0 {
			if entry.Type().IsRegular() {
				s.onFile(path, hidden)
			}
			return nil
		}
		s.onTree(tree{filepath.Dir(path), h.systems[i]}, hidden)
		if !entry.IsDir() {
			return nil
		}
		h.survey(filepath.Join(path, "scmproj", "parked"), true, s)
		saved, _ := filepath.Glob(filepath.Join(path, "scmproj", "saved", "*"))
		for _, file := range saved {
			if strings.Contains(h.told.String(), filepath.Base(file)) {
				h.survey(file, true, s)
			}
		}
		return fs.SkipDir
	}))
}

// trees lists all that are in sight but the root.
func (h *history) trees() (trees []tree) {
	for _, top := range []string{workspaceDir, worktreesDir} {
		h.survey(top, false, surveyor{
			onTree: func(t tree, hidden bool) {
				if !hidden && t.dir != h.box.Path(workspaceDir) {
					trees = append(trees, t)
				}
			},
			onFile: func(string, bool) {},
		})
	}
	return trees
}

func isIgnored(file string) bool { return strings.HasSuffix(file, ".o") }

// findWork looks for each piece of work as a user would: in files, and in what repositories can show.
func (h *history) findWork() finding {
	found := finding{}
	if len(h.origins) == 0 {
		return found
	}
	note := func(how keeping, hidden bool, pieces ...piece) {
		if hidden {
			how = min(how, setAside)
		}
		found.note(how, pieces...)
	}
	removed, _ := filepath.Glob(h.box.Path(workspaceDir, ".git/scmproj/removed-worktrees/*/0"))
	for _, top := range removed {
		h.survey(top, true, surveyor{onTree: func(tree, bool) {}, onFile: func(path string, _ bool) { note(setAside, true, piecesIn(h.textOf(path))...) }})
	}
	for _, top := range []string{workspaceDir, worktreesDir, givenDir} {
		h.survey(top, false, surveyor{
			onTree: func(t tree, hidden bool) {
				for p, how := range t.system.find(h, t.dir) {
					note(how, hidden, p)
				}
			},
			onFile: func(path string, hidden bool) {
				text, _ := os.ReadFile(path)
				how := uncommitted
				if isIgnored(path) {
					how = ignoredFile
				}
				note(how, hidden, piecesIn(string(text))...)
			},
		})
	}
	return found
}

// A permission says what the user has asked for that puts work in a less safe place.
type permission struct {
	// force lets any file be set aside, and uncommit lets a commit become files again.
	force, uncommit bool
	// restage lets a file replace its staged version, as git commit --all does, or lets that leave with its index.
	restage bool
	// replay lets work go again that only a command had brought back, such as a commit that the user walked away from.
	replay bool
	// dropIgnored lets ignored files go once they are set aside.
	dropIgnored bool
	// convert lets the files that describe the project be set aside.
	convert bool
	// unpublish lets a push replace commits that the user has had.
	unpublish bool
	// rewrite lets an amend drop what the user has since edited out of a file, and dropStash lets a stash go.
	rewrite, dropStash bool
}

// checkWork allows ignored files and other refs to be set aside. Without permission, a commit stays a commit.
func (h *history) checkWork(before, after finding, given permission) {
	for p, is := range after {
		if is > inReflog && before[p] <= inReflog {
			h.revived = append(h.revived, p)
		} else if is > setAside && before[p] == setAside {
			h.returned = append(h.returned, p)
		}
	}
	for _, p := range sortedKeys(before) {
		was := before[p]
		least := min(was, ignoredFile)
		switch {
		case was == published && !given.unpublish:
			least = published
		case was == published, was == staged && given.restage, given.replay && slices.Contains(h.revived, p),
			was == committed && given.rewrite && h.origins[p].file != "", was == stashed && given.dropStash,
			was == setAside && (given.dropStash && len(h.systems) > 1),
			was == setAside && given.dropIgnored && isIgnored(h.origins[p].file):
			continue
		case given.replay && slices.Contains(h.returned, p):
			least = min(was, setAside)
		case was == committed && !given.uncommit:
			least = referenced
		case was == ignoredFile, was == referenced, given.force,
			given.convert && slices.Contains([]string{testkit.ConfigFile, ".gitmodules"}, h.origins[p].file):
			least = min(was, setAside)
		}
		if after[p] < least {
			h.t.Fatalf("%q was %v, and is now %v", p, was, after[p])
		}
	}
}

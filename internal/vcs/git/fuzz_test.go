package git

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitignore"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitindex"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitref"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
)

const someID, otherID = "1234567890123456789012345678901234567890", "abcdefabcdefabcdefabcdefabcdefabcdefabcd"

// FuzzGitOutput gives the same text to each reader of what git, or a server through it, prints.
func FuzzGitOutput(f *testing.F) {
	for _, seed := range []string{
		"ref: refs/heads/main\tHEAD\n" + someID + "\tHEAD\n" + someID + " refs/tags/v1\n" + otherID + "\trefs/tags/v1^{}\n",
		"ref: refs/heads/../../config\tHEAD\n",
		"To url\n!\ta:refs/heads/a\t[rejected] (fetch first)\n=\tb:refs/heads/b\t[up to date]\nDone\nremote: Hello\n",
		"R  new\x00old\x00?? a b\x00UU c\x00",
		"100644 blob " + someID + "      12\tdir/a\tb\x00",
		":100644 120000 " + someID + " " + otherID + " T\x00a\x00",
		"h 100755 " + someID + " 2\ta\x00",
		"a\x0012\x00some text\nb\x001\x00\n",
		someID + " blob 3\nabc\n" + otherID + " missing\n",
		"commit " + someID + "\n" + someID + "\x00" + otherID + "\x00Name\x00a@example.com\x002020-01-02T03:04:05+01:00\x00Subject\n",
		"tree " + someID + "\nparent " + otherID + "\nauthor A <a@example.com> 1 -0130\n\nSubject\n",
		someID + "\nindex 12..34\n@@ -1 +1 @@\n-a\n+b\n" + otherID + "\nBinary files a and b differ\n",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, out string) {
		checkRemoteOutput(t, out)
		checkListings(t, out)

		for _, commit := range parseCommits(out) {
			same(t, strings.Contains(out, string(commit.Revision)+"\x00"), true)
		}
		same(t, strings.HasSuffix(out, parseStoredCommit(someID, out).Message), true)
		id, kind, _ := parseObjectHeader(out)
		same(t, strings.HasPrefix(out+" ", string(id)+" "+kind), true)
		same(t, strings.Contains(lastComplaint(out), "\n"), false)
		for id := range sumPatches([]byte(out)) {
			same(t, id.IsGit(), true)
		}
		_ = readBatch(bufio.NewReader(strings.NewReader(out)), []vcs.Revision{someID, otherID}, func(_ int, size int64, content io.Reader) error {
			same(t, int64(len(must(io.ReadAll(content)))) <= size, true)
			return nil
		})
	})
}

func checkRemoteOutput(t *testing.T, out string) {
	refs := ParseRemoteRefs(splitLines(out))
	for name, id := range refs.IDs {
		same(t, gitref.ValidName(name) && id.IsGit(), true)
	}
	same(t, refs.DefaultBranch == "" || gitref.ValidName(branchRefs+refs.DefaultBranch), true)

	outcomes := pushOutcomes(out)
	if rejectionReason(outcomes) != "" {
		same(t, slices.ContainsFunc(outcomes, func(o pushOutcome) bool { return o.flag == '!' }), true)
	}
	for _, remark := range splitLines(pushRemarks("", out)) {
		same(t, remark != "" && strings.Contains(out, remark), true)
	}
}

func checkListings(t *testing.T, out string) {
	for _, line := range parseStatus(out) {
		same(t, len(line.Code) == 2 && line.Path != "" && !strings.Contains(line.Path+line.From, "\x00"), true)
	}
	if entry := parseTreeEntry(out); entry.path != "" {
		same(t, strings.Contains(out, "\t"+entry.path), true)
	}
	diff, _ := parseRawDiff(out)
	same(t, 2*len(diff) <= len(splitNUL(out)), true)
	for _, entry := range parseStagedFiles(out).Entries {
		same(t, entry.Stage <= 3, true)
	}
	for _, match := range parseMatches(out) {
		same(t, strings.Contains(match.Path, "\x00") || strings.Contains(match.Text, "\n"), false)
	}
}

// FuzzStoredText gives the same text to each reader of a file in a repository or its git directory.
func FuzzStoredText(f *testing.F) {
	for _, seed := range []string{
		lfsPointer{lfsID(strings.Repeat("ab", 32)), 12}.text(),
		strings.Repeat("0", 40) + " " + someID + " A <a@example.com> 1700000000 -0500\tcommit: One\n",
		someID + "\t\tbranch 'main' of url\n" + otherID + "\tnot-for-merge\ttag 'v1' of url\n",
		fetchedTagsFormat + "\n" + someID + "\n" + someID + " v1\n",
		`"a \n b" 600 --skip-worktree` + "\n",
		"100644 " + someID + " 1\n120000 " + otherID + " 3\n",
		"*.o\r\n" + beginMark + "components\n/libs/\n" + endMark + "components\nmine",
		endMark + "components\n" + beginMark + "components\n",
		"\ufeffmine\n" + beginMark + `components in "gone"` + "\n/gone/a/\n" + endMark + `components in "gone"`,
		`ssh -i 'my key' -o IdentityFile=keys/a "./run it" <in`,
		"file://host/a%20b",
		"+refs/heads/*:refs/heads/me/*",
		"src/*.[ch]\nsrc/a/b.c",
	} {
		f.Add(seed)
	}
	top := f.TempDir()
	r := &Repository{site: site{dir: top}, gitDir: top, commonDir: top}
	if err := os.Mkdir(r.shared("info"), 0o777); err != nil {
		f.Fatal(err)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if pointer, isPointer := parsePointer(text); isPointer {
			again, _ := parsePointer(pointer.text())
			same(t, again, pointer)
			same(t, filepath.IsLocal(pointer.oid.in("store")), true)
		}
		for _, update := range parseReflog(text) {
			same(t, (update.from == "" || update.from.IsGit()) && (update.to == "" || update.to.IsGit()), true)
		}
		for _, head := range parseFetchHead(text) {
			same(t, head.id.IsGit(), true)
		}
		record := parseTagRecord(text).format()
		same(t, parseTagRecord(string(record)).format(), record)

		parseMarks(text)
		written := marks{permissions: 0o640, inIndex: []string{skipWorktree}}
		same(t, parseMarks(written.describe(text)), map[string]marks{text: written})
		for stage, v := range parseEntries(text) {
			same(t, parseEntries(string(describeVersion(v, uint8(stage))))[stage], v)
		}
		checkBlocks(t, text)
		checkExcludes(t, r, text)
		checkSettings(t, r, text)
		checkPatterns(t, text)
	})
}

// checkBlocks holds withBlock to changing nothing outside its own block.
func checkBlocks(t *testing.T, text string) {
	const name = "components"
	lines := []string{"/libs/"}
	with := withBlock([]byte(text), name, lines)
	same(t, bytes.Contains(with, withBlock(nil, name, lines)), true)
	same(t, withBlock(with, name, lines), with)
	same(t, bytes.TrimSpace(withBlock(with, name, nil)), bytes.TrimSpace(withBlock([]byte(text), name, nil)))
	if !strings.Contains(text, endMark) {
		same(t, withoutBlocks([]byte(text)), bytes.TrimSpace([]byte(text)))
	}
}

// checkExcludes takes text for the user's info/exclude, to which a worktree's block is added and from which it is moved.
func checkExcludes(t *testing.T, r *Repository, text string) {
	const tree = "components of the worktree w"
	shared, aside, lines := r.shared("info/exclude"), r.own(excludesFile), []string{"/libs/"}
	if err := errors.Join(os.WriteFile(shared, withBlock([]byte(text), tree, lines), 0o666), os.RemoveAll(aside)); err != nil {
		t.Fatal(err)
	}
	same(t, slices.Contains(r.excludeBlocks()[tree], lines[0]), true)
	same(t, moveBlocks(shared, aside, tree), nil)
	if !strings.Contains(text, tree) {
		same(t, must(os.ReadFile(aside)), withBlock(nil, tree, lines))
		same(t, strings.TrimSpace(string(must(os.ReadFile(shared)))), strings.TrimSpace(text))
	}
	if left := r.withoutMovedProjects([]byte(text)); !strings.Contains(text, endMark+"components in ") {
		same(t, string(left), text)
	}
	if shown := withSearchBlock([]byte(text), []string{"libs"}); !strings.Contains(text, searchBlock) && !strings.HasPrefix(text, "\ufeff") {
		same(t, string(withSearchBlock(shown, nil)), text)
	}
}

// checkSettings takes text for the value of a setting: a command, a URL and a refspec.
func checkSettings(t *testing.T, r *Repository, text string) {
	same(t, withFullPaths(text, func(string) string { return "" }), text)
	withFullPaths(text, func(name string) string { return "/my tree/" + name })
	same(t, asPath(text) == text || strings.HasPrefix(text, "file:/"), true)
	pushed := r.pushedTo(gitconfig.Config{{Key: "remote.origin.push", Value: text}}, vcs.Destination{Remote: "origin", Branch: "main"})
	same(t, strings.HasPrefix(pushed, "refs/"), true)
}

// checkPatterns takes the first line of text for a pathspec, and the rest for a file.
func checkPatterns(t *testing.T, text string) {
	pathspec, file, _ := strings.Cut(text, "\n")
	if !fs.ValidPath(file) {
		return
	}
	if kept, isSure := perhapsWithin([]gitindex.Entry{{Path: file}}, []string{pathspec}); isSure && relpath.Match(pathspec, file) {
		same(t, len(kept), 1)
	}
	// git drops a carriage return from a line's end, and no component's path has one.
	verdict := gitignore.Parse(escapePattern("/"+file)+"\n", false).Judge(file, false)
	same(t, verdict != gitignore.Silent || strings.HasSuffix(file, "\r"), true)
}

package git

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

var (
	somePaths = []string{"a", "b.o", "B.O", "dir/a", "dir/b.o", "dir/deep/c", "dir.txt", "link", "new/x.o", "new/y", "sp ace", "crlf.txt"}
	someRules = []string{
		"*.o", "!b.o", "/dir", "dir/", "!dir/", "new/", "new/*", "!new/y", "**/deep", "dir/**", "**/c", "[a-b]", "[!a]*", "?", "*", "!*/",
		"sp\\ ace  ", "a/", "/a", "#a", "d**/c", "[[:alpha:]]", "b.o\r", "y ", "!",
	}
	someAttributes = []string{"", "* text=auto\n", "*.txt text eol=crlf\n", "a filter=shout\n", "* ident\n"}
	someCommands   = [][]string{
		{"add", "-A"}, {"add", "-N", "."}, {"commit", "-q", "-a", "-m", "More"}, {"reset", "-q", "--hard"}, {"clean", "-q", "-f", "-d"}, {"status"},
		{"update-index", "--split-index"}, {"update-index", "--index-version=4"}, {"update-index", "--assume-unchanged", "a"},
		{"update-index", "--skip-worktree", "dir/a"}, {"rm", "-q", "--cached", "a"}, {"init", "-q", "new"}, {"init", "-q", "dir"},
		{"sparse-checkout", "set", "--cone", "new"}, {"sparse-checkout", "set", "--cone", "--sparse-index", "new"},
		{"config", "core.fileMode", "false"}, {"config", "core.ignoreCase", "true"}, {"config", "core.trustctime", "false"},
		{"reset", "-q", "--soft", "HEAD^"},
	}
)

// randomEdit does something to the tree, and does not mind if that is impossible just now.
func randomEdit(t *rapid.T, box *testkit.Sandbox, dir string) {
	file := box.Path(dir, rapid.SampledFrom(somePaths).Draw(t, "path"))
	write := func(file, text string) {
		_ = os.MkdirAll(filepath.Dir(file), 0o777)
		_ = os.WriteFile(file, []byte(text), 0o666)
	}
	switch rapid.SampledFrom([]string{"write", "write", "sly", "age", "touch", "remove", "mode", "link", "mkdir", "rules", "rules", "git", "git"}).Draw(t, "edit") {
	case "write":
		write(file, rapid.SampledFrom([]string{"one\n", "two\n", "one\r\n", ""}).Draw(t, "text"))
	case "sly":
		if info, err := os.Stat(file); err == nil {
			write(file, strings.Repeat("x", int(info.Size())))
			_ = os.Chtimes(file, info.ModTime(), info.ModTime())
		}
	case "age":
		_ = os.Chtimes(file, time.Time{}, time.Unix(rapid.Int64Range(1e9, 1e9+1).Draw(t, "time"), 0))
	case "touch":
		if text, err := os.ReadFile(file); err == nil {
			write(file, string(text))
		}
	case "remove":
		_ = os.RemoveAll(rapid.SampledFrom([]string{file, box.Path(dir, "dir")}).Draw(t, "what"))
	case "mode":
		_ = os.Chmod(file, 0o755)
	case "link":
		_ = os.Remove(file)
		_ = os.Symlink(rapid.SampledFrom([]string{"a", "dir", "none"}).Draw(t, "target"), file)
	case "mkdir":
		_ = os.MkdirAll(file, 0o777)
	case "rules":
		place := rapid.SampledFrom([]string{".git/info/exclude", ".git/info/exclude", ".git/user-ignore", "new/.gitignore", ".gitignore"}).Draw(t, "place")
		write(box.Path(dir, place), strings.Join(rapid.SliceOfN(rapid.SampledFrom(someRules), 1, 4).Draw(t, "rules"), "\n"))
	default:
		box.Run(dir, "git", rapid.SampledFrom(someCommands).Draw(t, "command")...)
	}
}

func TestTheScanAgreesWithGitStatus(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the shortcut is not used here")
	}
	f := newFixture(t)
	f.Config("filter.shout.clean", "tr a-z A-Z")
	trees, sure := 0, 0
	rapid.Check(t, func(t *rapid.T) {
		trees++
		box, dir := f.For(t), fmt.Sprint("tree", trees)
		box.Git(".", "init", "-q", dir)
		box.Write(dir+"/.git/config", box.Read(dir+"/.git/config")+"[core]\nexcludesFile = "+box.Path(dir, ".git/user-ignore"))
		box.Commit(dir, "First", fileSet{
			"a": "one\n", "dir/a": "one\n", "dir/deep/c": "", "link": testkit.Symlink("a"), "crlf.txt": "one\r\n",
			"dir/.gitignore": rapid.SampledFrom([]string{"", "*.o", "!*.o"}).Draw(t, "inner rule"),
			".gitattributes": rapid.SampledFrom(someAttributes).Draw(t, "attributes"),
		})
		r := f.open(dir)
		for range 6 {
			randomEdit(t, box, dir)
			if changes, isSure := r.scan(f.ctx, true); isSure {
				sure++
				same(t, changes, must(r.askStatus(f.ctx)))
			}
		}
		box.Check(os.RemoveAll(box.Path(dir)))
	})
	if sure < trees {
		t.Errorf("the shortcut was sure only %d times in %d trees", sure, trees)
	}
}

func TestAnEverydayTreeNeedsNoProcess(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the shortcut is not used here")
	}
	f, _, _ := withSubmodule(t)
	many := fileSet{".gitignore": "*.o\n/build/\n", ".gitattributes": "* text=auto\n", "run": "#!/bin/sh\n", "empty": ""}
	for i := range 2100 {
		many[fmt.Sprintf("src/%d/%d.c", i%7, i)] = "int x;\n"
	}
	r := f.cloneInto("large", f.source(), string(f.publish(many)))
	for _, path := range []string{"src/3/x.o", "build/a/b", "lib/sub/y.o", testkit.LocalFile} {
		f.Write("large/"+path, "")
	}
	f.Check(r.Exclude(f.ctx, ".", []string{testkit.LocalFile}))
	same(t, f.processes(func() { same(t, must(r.Changes(f.ctx)), nil) }), nil)
	for _, path := range []string{"src/6/6.c", "src/6/new.c", "lib/sub/s"} {
		f.Write("large/"+path, "long y;\n")
		started := f.processes(func() { same(t, len(must(r.Changes(f.ctx))), 1) })
		same(t, len(started) > 0, path == "lib/sub/s")
		f.Git("large", "reset", "-q", "--hard", "--recurse-submodules")
		f.Git("large", "clean", "-q", "-f")
	}
}

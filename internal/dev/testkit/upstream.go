package testkit

import (
	"bytes"
	"cmp"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// RemoteDir is where a sandbox keeps its upstreams, and what its servers serve.
const RemoteDir = "remote"

// An Upstream is a bare repository that stands for one on a server. Dir is also its URL.
type Upstream struct {
	Name string
	Dir  string

	box *Sandbox
}

// A Commit is one to add to an upstream.
type Commit struct {
	// Branch is main unless set.
	Branch string
	// From is the first parent: any revision, or ":N" for the Nth commit of the same Import. It is
	// the branch's tip unless set; a new branch then starts an unrelated history.
	From string
	// Merge is a second parent, given like From.
	Merge   string
	Message string
	Files   Files
	Tags    []string
	// Time is early in 2024 unless set.
	Time time.Time
}

// Upstream returns the repository remote/NAME.git. A new one has one commit on main, with the file README.
func (s *Sandbox) Upstream(name string) *Upstream {
	s.t.Helper()
	isNew := !s.Exists(filepath.Join(RemoteDir, name+".git"))
	upstream := s.EmptyUpstream(name)
	if isNew {
		upstream.Import(Commit{Message: "Start " + name, Files: Files{"README": name + "\n"}})
	}
	return upstream
}

// EmptyUpstream returns the repository remote/NAME.git. A new one has no commit, and is made with
// those options of git init.
func (s *Sandbox) EmptyUpstream(name string, options ...string) *Upstream {
	s.t.Helper()
	dir := s.Path(RemoteDir, name+".git")
	if !s.Exists(dir) {
		s.Git(".", slices.Concat([]string{"init", "--quiet", "--bare", "--template="}, options, []string{dir})...)
	}
	return &Upstream{Name: name, Dir: dir, box: s}
}

// Git runs git in the repository.
func (u *Upstream) Git(args ...string) string {
	u.box.t.Helper()
	return u.box.Git(u.Dir, args...)
}

// Rev returns the commit that a revision names.
func (u *Upstream) Rev(revision string) string {
	u.box.t.Helper()
	return u.Git("rev-parse", "--verify", revision+"^{commit}")
}

// Commit adds a commit to main and returns its id.
func (u *Upstream) Commit(files Files) string {
	u.box.t.Helper()
	return u.Import(Commit{Files: files})[0]
}

// Import adds any number of commits with one process, and returns their ids. The same commits
// always get the same ids.
func (u *Upstream) Import(commits ...Commit) []string {
	u.box.t.Helper()
	var stream bytes.Buffer
	started := map[string]bool{}
	for i, commit := range commits {
		commit.Branch = cmp.Or(commit.Branch, "main")
		if commit.From == "" && !started[commit.Branch] && u.hasBranch(commit.Branch) {
			commit.From = "refs/heads/" + commit.Branch
		}
		started[commit.Branch] = true
		commit.writeTo(&stream, i+1)
	}
	cmd := u.box.Command(u.Dir, "git", "fast-import", "--quiet", "--force")
	cmd.Stdin = &stream
	return strings.Fields(u.box.Start(cmd)().Expect(0).Stdout)
}

func (u *Upstream) hasBranch(branch string) bool {
	if _, err := os.Stat(filepath.Join(u.Dir, "refs", "heads", branch)); err == nil {
		return true
	}
	if !u.box.Exists(filepath.Join(u.Dir, "packed-refs")) && !u.box.Exists(filepath.Join(u.Dir, "reftable")) {
		return false
	}
	return u.box.Run(u.Dir, "git", "show-ref", "--verify", "refs/heads/"+branch).Code == 0
}

// firstCommitTime is 1 January 2024.
const firstCommitTime = 1704067200

func (c Commit) writeTo(stream *bytes.Buffer, mark int) {
	paths := slices.Sorted(maps.Keys(c.Files))
	fmt.Fprintf(stream, "commit refs/heads/%s\nmark :%d\ncommitter Upstream Author <author@example.com> %d +0000\n",
		c.Branch, mark, cmp.Or(c.Time, time.Unix(firstCommitTime+int64(mark), 0)).Unix())
	writeData(stream, cmp.Or(c.Message, "Change "+strings.Join(paths[:min(3, len(paths))], ", "))+"\n")
	if c.From != "" {
		fmt.Fprintf(stream, "from %s\n", parentName(c.From))
	}
	if c.Merge != "" {
		fmt.Fprintf(stream, "merge %s\n", parentName(c.Merge))
	}
	for _, path := range paths {
		writeEntry(stream, quotePath(path), c.Files[path])
	}
	fmt.Fprintf(stream, "\nget-mark :%d\n", mark)
	for _, tag := range c.Tags {
		fmt.Fprintf(stream, "reset refs/tags/%s\nfrom :%d\n\n", tag, mark)
	}
}

// parentName makes fast-import look a name up in the repository and not among its own branches.
func parentName(revision string) string {
	if strings.HasPrefix(revision, ":") {
		return revision
	}
	return revision + "^0"
}

func quotePath(path string) string {
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`).Replace(path) + `"`
}

func writeEntry(stream *bytes.Buffer, path, text string) {
	if text == Deleted {
		fmt.Fprintf(stream, "D %s\n", path)
		return
	}
	if id, ok := strings.CutPrefix(text, gitlinkMark); ok {
		fmt.Fprintf(stream, "M 160000 %s %s\n", id, path)
		return
	}
	mode := "100644"
	if target, ok := strings.CutPrefix(text, symlinkMark); ok {
		mode, text = "120000", target
	} else if isScript(text) {
		mode = "100755"
	}
	fmt.Fprintf(stream, "M %s inline %s\n", mode, path)
	writeData(stream, text)
}

func writeData(stream *bytes.Buffer, text string) {
	fmt.Fprintf(stream, "data %d\n%s\n", len(text), text)
}

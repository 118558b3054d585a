package gitindex

import (
	"fmt"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

func TestEachVersionReadsAsGitListsItAndDamageIsNoPanic(t *testing.T) {
	box := testkit.New(t)
	box.Git(".", "init", "-q", "tree")
	box.Commit("tree", "First", testkit.Files{"a": "", "dir/run": "#!/bin/sh\n", "dir/" + strings.Repeat("long/", 40) + "z": "", "link": testkit.Symlink("a")})
	for _, change := range []string{"--index-version=2", "--skip-worktree", "--index-version=4"} {
		box.Git("tree", "update-index", change, "link")
		index, err := Read(box.Path("tree/.git/index"), 20)
		box.Check(err)
		var lines []string
		for _, entry := range index.Entries {
			tag := map[bool]string{false: "H", true: "S"}[entry.SkipWorktree]
			lines = append(lines, fmt.Sprintf("%s %o %x %d\t%s", tag, entry.Mode, entry.ID, entry.Stage, entry.Path))
		}
		if got, want := strings.Join(lines, "\n"), box.Git("tree", "ls-files", "--stage", "-t"); got != want {
			t.Errorf("after %s, got\n%s\nwant\n%s", change, got, want)
		}
		data := box.Read("tree/.git/index")
		for at := range len(data) {
			_ = new(Index).parse(data[:at], 20)
			_ = new(Index).parse(data[:at]+"\xff"+data[at+1:], 20)
		}
	}
	box.Git("tree", "update-index", "--split-index")
	if _, err := Read(box.Path("tree/.git/index"), 20); err == nil {
		t.Error("a split index was read as if it were whole")
	}
}

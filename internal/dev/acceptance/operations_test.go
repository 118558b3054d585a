package acceptance

import (
	"path"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

// A day is a workspace after ten operations of different kinds.
type day struct {
	box   *testkit.Sandbox
	deeds []deed
}

// A deed is one operation, with the workspace around it.
type deed struct {
	command       []string
	before, after testkit.Fingerprint
}

// whole adds to a fingerprint what the tool remembers and says, and the settings of branches.
func whole(box *testkit.Sandbox) testkit.Fingerprint {
	seen := box.Fingerprint(workspaceDir)
	for name := range seen {
		if dir, isRepository := strings.CutSuffix(name, ".git HEAD"); isRepository {
			dir = path.Join(workspaceDir, dir)
			seen[dir+" refs"] = box.Git(dir, "for-each-ref", "refs/tags", "refs/scmproj/saved")
			seen[dir+" settings"] = box.Run(dir, "git", "config", "--local", "--get-regexp", `^branch\.`).Stdout
			seen[dir+" status"] = box.Git(dir, "status", "--porcelain", "--ignored")
			if memory := path.Join(dir, ".git/scmproj-memory.json"); box.Exists(memory) {
				seen[dir+" memory"] = box.Read(memory)
			}
		}
	}
	seen["inventory"] = box.Read(path.Join(workspaceDir, ".git/scmproj/inventory.json"))
	return seen
}

// newDay makes every edit of the user's before the first operation, so that each operation starts
// from exactly what the one before it left.
func newDay(t *testing.T) *day {
	box := evidenceBox(t)
	upstreams, components := map[string]*testkit.Upstream{}, []testkit.Component{}
	for _, name := range []string{"edited", "forced", "ahead", "moved", "removed", "updated", "pulled"} {
		upstreams[name] = box.Upstream(name)
		components = append(components, testkit.Component{Name: name, Pin: upstreams[name].Commit(testkit.Files{"a.c": "1\n"})})
	}
	shop := box.Project("shop", components...)
	box.Scmproj(".", "clone", shop.Dir, workspaceDir).Expect(0)
	in := func(name string) string { return path.Join(workspaceDir, "libs", name) }
	box.Write(in("edited/a.c"), "staged\n")
	box.Git(in("edited"), "add", "a.c")
	box.Write(in("edited/a.c"), "not staged\n")
	box.Write(in("forced/a.c"), "in the way\n")
	box.Write(in("moved/notes"), "untracked\n")
	box.Commit(in("ahead"), "Mine", testkit.Files{"mine.c": "1\n"})
	box.Commit(in("pulled"), "Mine", testkit.Files{"mine.c": "1\n"})
	upstreams["updated"].Commit(testkit.Files{"a.c": "2\n"})
	wanted := upstreams["forced"].Import(testkit.Commit{Branch: "side", From: "main", Files: testkit.Files{"a.c": "2\n"}})[0]
	components[len(components)-1].Pin = upstreams["pulled"].Commit(testkit.Files{"a.c": "2\n"})
	box.Project("shop", components...)

	d := &day{box: box}
	for _, command := range [][]string{
		{"pull"},
		{"add", box.Upstream("added").Dir, "libs/added"},
		{"update", "updated"},
		{"snapshot", "ahead"},
		{"switch", "-c", "topic"},
		{"commit", "--all", "--message", "Work", "edited"},
		{"move", "moved", "elsewhere/moved"},
		{"remove", "removed"},
		{"override", "forced", "revision=" + wanted},
		{"checkout", "--force", "forced"},
	} {
		before := whole(box)
		box.Scmproj(workspaceDir, command...).Expect(0)
		d.deeds = append(d.deeds, deed{command: command, before: before, after: whole(box)})
	}
	return d
}

func TestTenOperationsAreUndoneOneByOneAndRedone(t *testing.T) {
	t.Parallel()
	d := newDay(t)
	box := d.box
	operations := historyOf(box)
	if len(operations) != len(d.deeds)+1 {
		t.Fatalf("the history is %v", operations)
	}
	for i, deed := range slices.Backward(d.deeds) {
		if logged := operations[len(d.deeds)-1-i]; logged.Command != deed.command[0] || deed.before.Diff(deed.after) == "" {
			t.Fatalf("%v is logged as %v, or changed nothing", deed.command, logged)
		}
		box.Scmproj(workspaceDir, "undo").Expect(0)
		expectSame(t, "undo takes back "+deed.command[0], deed.before, whole(box))
	}
	for _, deed := range d.deeds {
		box.Scmproj(workspaceDir, "redo").Expect(0)
		expectSame(t, "redo repeats "+deed.command[0], deed.after, whole(box))
	}
	box.Scmproj(workspaceDir, "undo", "--to", strconv.Itoa(operations[len(d.deeds)].ID)).Expect(0)
	expectSame(t, "undo --to takes back all", d.deeds[0].before, whole(box))
}

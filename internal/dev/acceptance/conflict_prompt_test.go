//go:build unix

package acceptance

import (
	"io"
	"strings"
	"testing"

	"github.com/creack/pty"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

func TestATerminalAsksHowToSettleAConflict(t *testing.T) {
	t.Parallel()
	box := testkit.New(t).With("TERM=xterm")
	release := func(version, needs string) testkit.Commit {
		return testkit.Commit{Files: testkit.Files{".ryppl/METADATA": "Version: " + version + "\n" + needs}, Tags: []string{version}}
	}
	box.EmptyUpstream("libX").Import(release("2.0", ""), release("3.0", ""))
	box.EmptyUpstream("libA").Import(release("1.0", "Requires-Dist: libX:2.0"), release("2.0", "Requires-Dist: libX:3.0"))
	box.EmptyUpstream("libB").Import(release("1.0", "Requires-Dist: libX:2.0"))
	box.Config("scmproj.registry", box.Path(testkit.RemoteDir, "{COMPONENT}.git"))

	for answer, want := range map[string]string{"": "Version: 3.0\n", "e": "Version: 2.0\n", "abort": ""} {
		dir := "proj" + answer
		box.Write(dir+"/.ryppl/METADATA", "Requires-Dist: libA\nRequires-Dist: libB\n")
		cmd := box.Command(dir, testkit.Binary(t), "resolve")
		terminal, err := pty.StartWithSize(cmd, &pty.Winsize{Rows: 24, Cols: 100})
		box.Check(err)
		_, err = terminal.WriteString(answer + "\n")
		box.Check(err)
		shown, _ := io.ReadAll(terminal)
		err = cmd.Wait()
		box.Check(terminal.Close())

		got := ""
		if box.Exists(dir + "/deps") {
			got = box.Read(dir + "/deps/libX/.ryppl/METADATA")
		}
		if got != want || (err == nil) != (want != "") || !strings.Contains(string(shown), "[guess/earlier/abort]") {
			t.Errorf("the answer %q gave %q and %v, and showed:\n%s", answer, got, err, shown)
		}
	}
}

package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/go-git/go-git/v5/plumbing/format/index"
	"github.com/rogpeppe/go-internal/testscript"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

// After dry-run-first, this test binary stands in for git-scmproj on a story's PATH. It runs each command
// with --dry-run first, and fails the story if that changed anything, or did not tell what followed.
const (
	dryRunFirst = "dry-run-first"
	// everyStoryVariable, if set, does that in all the stories that can bear it.
	everyStoryVariable = "SCMPROJ_TEST_DRY_RUNS"
	standInDir         = ".home/stand-in"
	findingsFile       = standInDir + "/findings"
)

// uncompared are the words of commands that change nothing, or only what the user's own program does.
var uncompared = strings.Fields(`status list log diff grep history graph info outdated search why completion help
	hook merge-driver demo run --help -h --version --dry-run -n`)

func init() {
	action(dryRunFirst, func(s script, args []string) {
		s.require(len(args) == 0)
		s.Check(putStandInFirst(s.TestScript, s.test))
	})
}

// TestEveryCommandHasItsDryRunCompared holds a new command to the rule.
func TestEveryCommandHasItsDryRunCompared(t *testing.T) {
	stories, _ := filepath.Glob("testdata/script/*.txtar")
	var compared strings.Builder
	for _, story := range stories {
		text, err := os.ReadFile(story)
		if err != nil {
			t.Fatal(err)
		}
		_, rest, _ := strings.Cut(string(text), "\n"+dryRunFirst+"\n")
		compared.WriteString(rest)
	}
	var check func(parent []string)
	check = func(parent []string) {
		offered, err := exec.Command(testkit.Binary(t), slices.Concat([]string{"__complete"}, parent, []string{""})...).Output()
		names := regexp.MustCompile(`(?m)^([a-z-]+)\t`).FindAllStringSubmatch(string(offered), -1)
		if err != nil || len(names) == 0 {
			t.Fatalf("%q offers no commands: %v", parent, err)
		}
		for _, name := range names {
			command := append(slices.Clone(parent), name[1])
			switch words := strings.Join(command, " "); {
			case slices.Contains(uncompared, name[1]):
			case slices.Contains([]string{"patch", "pr", "registry", "remote", "stash", "worktree"}, words):
				check(command)
			case !regexp.MustCompile(`git scmproj (-C \S+ )?` + words + `\s`).MatchString(compared.String()):
				t.Errorf("no story runs %q after %s", words, dryRunFirst)
			}
		}
	}
	check(nil)
}

// A storyEnv is a story's environment, while it is set up or while it runs.
type storyEnv interface {
	Getenv(name string) string
	Setenv(name, value string)
	Defer(cleanUp func())
}

func compareEveryDryRun(env *testscript.Env) error {
	if os.Getenv(everyStoryVariable) == "" {
		return nil
	}
	text, err := os.ReadFile("testdata/script/" + strings.TrimPrefix(filepath.Base(env.WorkDir), "script-") + ".txtar")
	// A second run would use up what such a story stages or counts, and a copy of the stand-in is no program.
	if err != nil || regexp.MustCompile(`(?m)^(meanwhile|faults|requests)\b|kill |command -v`).Match(text) {
		return err
	}
	return putStandInFirst(env, env.T())
}

func putStandInFirst(env storyEnv, test testscript.T) error {
	self, err := os.Executable()
	work := env.Getenv("WORK")
	dir := filepath.Join(work, standInDir)
	if err != nil || strings.Contains(env.Getenv("PATH"), dir) {
		return err
	}
	env.Setenv("PATH", dir+string(os.PathListSeparator)+env.Getenv("PATH"))
	env.Defer(func() {
		if findings, _ := os.ReadFile(filepath.Join(work, findingsFile)); len(findings) > 0 {
			test.Fatal(string(findings))
		}
	})
	return errors.Join(os.MkdirAll(dir, 0o777), os.Symlink(self, filepath.Join(dir, "git-scmproj")))
}

// An outcome is what a run told the user.
type outcome struct {
	status int
	stderr string
	// hasUntold is set if it says that there is something that it cannot tell.
	hasUntold bool
}

func standIn(args []string) int {
	self, _ := exec.LookPath("git-scmproj")
	work, isInPlace := strings.CutSuffix(filepath.Dir(self), "/"+standInDir)
	if !isInPlace {
		// It would find itself on the PATH, and start itself without end.
		fmt.Fprintln(os.Stderr, "a story that copies or links git-scmproj cannot use "+dryRunFirst)
		return 1
	}
	// The real binary is next on the PATH. git finds that one when it runs our hooks and merge driver.
	_ = os.Setenv("PATH", strings.ReplaceAll(os.Getenv("PATH"), filepath.Join(work, standInDir)+string(os.PathListSeparator), ""))
	run := func(args []string, stdin io.Reader, stdout, stderr io.Writer) outcome {
		var printed, said bytes.Buffer
		cmd := exec.Command("git-scmproj", args...)
		cmd.Stdin, cmd.Stdout, cmd.Stderr = stdin, io.MultiWriter(stdout, &printed), io.MultiWriter(stderr, &said)
		_ = cmd.Run()
		return outcome{cmd.ProcessState.ExitCode(), said.String(), strings.Contains(printed.String()+said.String(), "cannot tell")}
	}
	if slices.ContainsFunc(args, func(arg string) bool { return slices.Contains(uncompared, arg) }) {
		return run(args, os.Stdin, os.Stdout, os.Stderr).status
	}
	input, _ := io.ReadAll(os.Stdin)
	before := stampFiles(work)
	dry := run(append([]string{"--dry-run"}, args...), bytes.NewReader(input), io.Discard, io.Discard)
	finding := before.Diff(stampFiles(work))
	actual := run(args, bytes.NewReader(input), os.Stdout, os.Stderr)
	if !foretold(dry, actual) {
		finding += fmt.Sprintf("the dry run exits with %d:\n%sthe real run with %d:\n%s", dry.status, dry.stderr, actual.status, actual.stderr)
	}
	if finding != "" {
		file := filepath.Join(work, findingsFile)
		earlier, _ := os.ReadFile(file)
		_ = os.WriteFile(file, fmt.Appendf(earlier, "\nDRY RUN of %s\n%s", strings.Join(args, " "), finding), 0o666)
	}
	return actual.status
}

// foretold compares exit statuses, and the first line of each warning and error. A dry run that says
// what it cannot tell may be followed by more of them.
func foretold(dry, actual outcome) bool {
	told, met := complaints(dry.stderr), complaints(actual.stderr)
	if dry.hasUntold && (dry.status == 0 || actual.status != 0) {
		return actual.status != 0 || !slices.ContainsFunc(told, func(line string) bool { return !slices.Contains(met, line) })
	}
	return dry.status == actual.status && slices.Equal(told, met)
}

func complaints(stderr string) []string {
	// A dry run makes other commits, and speaks of what would be.
	stderr = regexp.MustCompile(`\b[0-9a-f]{7,}\b`).ReplaceAllString(stderr, "ID")
	stderr = regexp.MustCompile(` saved as .*`).ReplaceAllString(stderr, " saved")
	stderr = strings.NewReplacer(" would be ", " is ", " would not be ", " was not ", " would stop", " has stopped").Replace(stderr)
	lines := regexp.MustCompile(`(?m)^(warning|error): .*`).FindAllString(stderr, -1)
	slices.Sort(lines)
	return lines
}

// downloaded matches what a fetch or a trial merge adds, and what Breezy writes whenever it starts.
var downloaded = regexp.MustCompile(`/(objects|refs/(remotes|tags|scmproj/(fetched|remotes|records|carried))|scmproj-tags|FETCH_HEAD|shallow|` +
	`\.cache|[^/]*\.flock|\.bzr/(repository|scmproj-notes\.json)|\.config/breezy/ignore|\.?brz\.log)$`)

// stampFiles notes the size and time of every other file.
func stampFiles(dir string) testkit.Fingerprint {
	stamps := testkit.Fingerprint{}
	_ = filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
		case downloaded.MatchString(path) && entry.IsDir():
			return fs.SkipDir
		case !downloaded.MatchString(path) && !entry.IsDir():
			stamps[strings.TrimPrefix(path, dir)] = stamp(path, entry)
		}
		return nil
	})
	return stamps
}

// stamp of an index is what is staged, as git rewrites the file when it only looks at a tree.
func stamp(path string, entry fs.DirEntry) string {
	if entry.Name() == "index" {
		var staged index.Index
		if data, _ := os.ReadFile(path); index.NewDecoder(bytes.NewReader(data)).Decode(&staged) == nil {
			return staged.String()
		}
	}
	info, err := entry.Info()
	if err != nil {
		return err.Error()
	}
	return fmt.Sprint(info.Size(), info.ModTime().UnixNano())
}

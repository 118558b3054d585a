package main

import (
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
	"github.com/scmproj/git-scmproj/internal/dev/testkit/gerrit"
)

var updateScripts = flag.Bool("update", false, "rewrite the expected files in scripts where cmp fails")

// TestMain plays another program where a story has linked this binary under its name.
func TestMain(m *testing.M) {
	switch filepath.Base(os.Args[0]) {
	case "git-scmproj":
		os.Exit(standIn(os.Args[1:]))
	case gerrit.HookName:
		gerrit.Hook(os.Stdin, os.Stdout, os.Stderr)
	default:
		m.Run()
	}
}

// TestScript runs each story in testdata/script against the real binary. README.md there lists the
// commands that a story can use.
func TestScript(t *testing.T) {
	testkit.Binary(t)
	deadline, _ := t.Deadline()
	testscript.RunT(&audited{T: t}, testscript.Params{
		Dir:                "testdata/script",
		Setup:              setUpScript,
		Cmds:               scriptCommands,
		Condition:          meetsCondition,
		UpdateScripts:      *updateScripts,
		RequireUniqueNames: true,
		Deadline:           deadline,
	})
}

func TestTheREADMEListsEveryCommandOfAStory(t *testing.T) {
	readme, err := os.ReadFile("testdata/script/README.md")
	if err != nil {
		t.Fatal(err)
	}
	for name := range scriptCommands {
		if !regexp.MustCompile("(?m)^\\| [^|]*`" + name + "[ `]").Match(readme) {
			t.Errorf("it has no row for %s", name)
		}
	}
}

// meetsCondition decides [git:VERSION].
func meetsCondition(condition string) (bool, error) {
	version, isGit := strings.CutPrefix(condition, "git:")
	if !isGit {
		return false, fmt.Errorf("unknown condition %q", condition)
	}
	return testkit.HasGitSince(version), nil
}

// A script is a running story, as one of its commands sees it.
type script struct {
	*testscript.TestScript
	*scriptState
	// box runs programs without disturbing the output that the story checks next.
	box *testkit.Sandbox
	// negated is set for a check that the story wrote with "!".
	negated bool
	usage   string
}

// scriptState lasts from one command of a story to the next.
type scriptState struct {
	test    testscript.T
	sandbox *testkit.Sandbox
	frozen  map[string]testkit.Fingerprint
	servers scriptServers
	// breezy is nil until a command needs it.
	breezy *testkit.Bazaar
	// advised is the output that follow last took advice from.
	advised string
}

type scriptStateKey struct{}

var scriptCommands = map[string]func(*testscript.TestScript, bool, []string){}

// action adds a script command, from an init function in any file here. Its name is the first word of usage.
func action(usage string, run func(s script, args []string)) {
	check(usage, func(s script, args []string) {
		if s.negated {
			s.Fatalf("%s cannot be negated", s.usage)
		}
		run(s, args)
	})
}

// check adds a script command that may be negated, and so ends in s.verdict.
func check(usage string, run func(s script, args []string)) {
	var name string
	if _, err := fmt.Sscan(usage, &name); err != nil || scriptCommands[name] != nil {
		panic("script command " + usage + " needs a name of its own")
	}
	scriptCommands[name] = func(ts *testscript.TestScript, negated bool, args []string) {
		state, _ := ts.Value(scriptStateKey{}).(*scriptState)
		s := script{TestScript: ts, scriptState: state, negated: negated, usage: usage}
		s.box = state.sandbox.For(s)
		run(s, args)
	}
}

func setUpScript(env *testscript.Env) error {
	test, ok := env.T().(testkit.T)
	if !ok {
		return fmt.Errorf("scripts need a *testing.T, not a %T", env.T())
	}
	box := testkit.NewIn(test, env.WorkDir, env.Defer)
	env.Vars = append(env.Vars, box.Env()...)
	env.Setenv("REMOTE", box.Path(testkit.RemoteDir))
	env.Values[scriptStateKey{}] = &scriptState{test: env.T(), sandbox: box, frozen: map[string]testkit.Fingerprint{}}
	return compareEveryDryRun(env)
}

func (s script) Helper() {}

func (s script) Skipf(format string, args ...any) { s.test.Skip(fmt.Sprintf(format, args...)) }

// verdict fails the story unless a check holds, or was negated and does not. found says what is so.
func (s script) verdict(holds bool, found string, args ...any) {
	if holds == s.negated {
		s.Fatalf(found, args...)
	}
}

// require fails the story with the command's usage unless its arguments are right.
func (s script) require(right bool) {
	if !right {
		s.Fatalf("usage: %s", s.usage)
	}
}

// parse reads the flags that define declares, and returns the other arguments.
func (s script) parse(args []string, define func(*flag.FlagSet)) []string {
	flags := flag.NewFlagSet(s.usage, flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	define(flags)
	s.require(flags.Parse(args) == nil)
	return flags.Args()
}

func (s script) remember(variable, value string) {
	if variable != "" {
		s.Setenv(variable, value)
		s.Logf("%s=%s", variable, value)
	}
}

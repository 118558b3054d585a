package scmproj_test

import (
	"context"
	"errors"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
	"github.com/scmproj/git-scmproj/scmproj"
)

// A shop is a workspace that the library cloned, of a project with one component.
type shop struct {
	*testkit.Sandbox
	workspace *scmproj.Workspace
	engine    *testkit.Upstream
	pin       string
	warnings  []string
}

func newShop(t *testing.T) *shop {
	s := &shop{Sandbox: testkit.New(t)}
	s.engine = s.Upstream("engine")
	s.pin = s.engine.Commit(testkit.Files{"io.c": "one\n"})
	options := scmproj.CloneOptions{Options: scmproj.Options{Warn: func(text string) { s.warnings = append(s.warnings, text) }}}
	var err error
	s.workspace, err = scmproj.Clone(t.Context(), s.Project("shop", testkit.Component{Name: "engine", Pin: s.pin}).Dir, s.Path("shop"), options)
	s.Check(err)
	t.Cleanup(func() { s.Check(s.workspace.Close()) })
	return s
}

// repin has a colleague move the pin, to a commit that touches no file of the user's.
func (s *shop) repin() string {
	pin := s.engine.Commit(testkit.Files{"net.c": "theirs\n"})
	s.Project("shop", testkit.Component{Name: "engine", Pin: pin})
	return pin
}

func (s *shop) commitInEngine() {
	s.Write("shop/libs/engine/io.c", "mine\n")
	s.Git("shop/libs/engine", "commit", "-qam", "Mine")
}

func TestPullPutsTheUsersCommitsOnTheNewPin(t *testing.T) {
	s := newShop(t)
	s.commitInEngine()
	theirs := s.repin()

	result, err := s.workspace.Pull(t.Context(), scmproj.PullOptions{})
	s.Check(err)
	if len(result.Incoming) != 1 || len(result.Changes) != 2 || result.Changes[1].Action != "rebased" {
		t.Errorf("got %+v", result)
	}
	if parent := s.Git("shop/libs/engine", "rev-parse", "HEAD~"); parent != theirs || s.Read("shop/libs/engine/io.c") != "mine\n" {
		t.Errorf("the user's commit is not on %s, but on %s", theirs, parent)
	}
}

func TestTheLibraryAndTheCommandLineUndoEachOther(t *testing.T) {
	s := newShop(t)
	tip := s.engine.Commit(testkit.Files{"io.c": "two\n"})
	head := func() string { return s.Git("shop/libs/engine", "rev-parse", "HEAD") }

	result, err := s.workspace.Update(t.Context(), scmproj.UpdateOptions{})
	if err != nil || string(result.Changes[0].NewPin) != tip || head() != tip {
		t.Fatalf("got %+v, %v", result, err)
	}
	if s.Scmproj("shop", "undo").Expect(0); head() != s.pin {
		t.Errorf("the command left the engine at %s", head())
	}
	s.Scmproj("shop", "update").Expect(0)
	if undone, err := s.workspace.Undo(t.Context(), scmproj.UndoOptions{}); err != nil || undone[0].Command != "update" || head() != s.pin {
		t.Errorf("the library undid %+v, %v, and left the engine at %s", undone, err, head())
	}
}

func TestADryRunChangesNothingAndHoldsForOneCall(t *testing.T) {
	s, ctx := newShop(t), t.Context()
	s.commitInEngine()
	s.Write("shop/libs/engine/io.c", "more\n")
	before := s.Fingerprint("shop")

	_, switchErr := s.workspace.Switch(ctx, "topic", scmproj.SwitchOptions{Create: true, DryRun: true})
	_, snapshotErr := s.workspace.Snapshot(ctx, scmproj.SnapshotOptions{DryRun: true})
	planned, commitErr := s.workspace.Commit(ctx, "More", scmproj.CommitOptions{All: true, DryRun: true})
	s.Check(errors.Join(switchErr, snapshotErr, commitErr))
	if diff := before.Diff(s.Fingerprint("shop")); diff != "" || len(planned.Commits) != 2 {
		t.Fatalf("planned %+v, and changed:\n%s", planned, diff)
	}
	made, err := s.workspace.Commit(ctx, "More", scmproj.CommitOptions{All: true})
	if err != nil || string(made.Changed[0].New) != s.Git("shop/libs/engine", "rev-parse", "HEAD") {
		t.Fatalf("got %+v, %v", made, err)
	}

	_, err = s.workspace.Publish(ctx, scmproj.PublishOptions{DryRun: true})
	if err != nil || s.engine.Rev("main") != s.pin {
		t.Fatalf("the dry run gave %v, and left the remote at %s", err, s.engine.Rev("main"))
	}
	_, err = s.workspace.Publish(ctx, scmproj.PublishOptions{})
	if err != nil || s.engine.Rev("main") != string(made.Changed[0].New) {
		t.Errorf("publishing gave %v, and left the remote at %s", err, s.engine.Rev("main"))
	}
}

func TestSwitchGoesBackWithADash(t *testing.T) {
	s := newShop(t)
	_, err := s.workspace.Switch(t.Context(), "topic", scmproj.SwitchOptions{Create: true})
	s.Check(err)
	changes, err := s.workspace.Switch(t.Context(), "-", scmproj.SwitchOptions{})
	if err != nil || changes[0].Branch != "main" || s.Git("shop", "branch", "--show-current") != "main" {
		t.Errorf("got %+v, %v", changes, err)
	}
}

func TestWhatTheCommandLineRefusesToStartChangesNothing(t *testing.T) {
	s := newShop(t)
	s.commitInEngine()
	before := s.Fingerprint("shop")
	_, commitErr := s.workspace.Commit(t.Context(), " \n", scmproj.CommitOptions{})
	_, switchErr := s.workspace.Switch(t.Context(), "", scmproj.SwitchOptions{Create: true})
	if diff := before.Diff(s.Fingerprint("shop")); commitErr == nil || switchErr == nil || diff != "" {
		t.Errorf("got %v and %v, and changed:\n%s", commitErr, switchErr, diff)
	}
}

func TestSnapshotRefusesToLeaveOutTheUsersCommitsSilently(t *testing.T) {
	s := newShop(t)
	s.commitInEngine()
	s.repin()
	s.Git("shop", "pull")

	result, err := s.workspace.Snapshot(t.Context(), scmproj.SnapshotOptions{})
	if refused, ok := errors.AsType[*scmproj.RefusalError](err); !ok || refused.Reasons[0].Path != "libs/engine" || len(result.Stale) != 1 {
		t.Errorf("got %+v, %v", result, err)
	}
}

func TestEachCallGivesItsOwnWarnings(t *testing.T) {
	s := newShop(t)
	s.Write("shop/libs/engine/io.c", "mine\n")
	for range 2 {
		_, err := s.workspace.Snapshot(t.Context(), scmproj.SnapshotOptions{})
		s.Check(err)
	}
	if len(s.warnings) != 2 || !strings.Contains(s.warnings[1], "uncommitted changes") {
		t.Errorf("got %q", s.warnings)
	}
}

func TestAnEndedContextIsTheErrorAndChangesNothing(t *testing.T) {
	s := newShop(t)
	s.repin()
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := s.workspace.Pull(ctx, scmproj.PullOptions{}); !errors.Is(err, context.Canceled) || s.Git("shop/libs/engine", "rev-parse", "HEAD") != s.pin {
		t.Errorf("got %v", err)
	}
}

func TestAClosedWorkspaceDoesNothing(t *testing.T) {
	s := newShop(t)
	s.Check(s.workspace.Close())
	if _, err := s.workspace.Status(t.Context()); !errors.Is(err, scmproj.ErrClosed) {
		t.Errorf("got %v, want ErrClosed", err)
	}
}

func TestACloneThatLacksAComponentCanBeCarriedOn(t *testing.T) {
	box := testkit.New(t)
	project := box.Project("shop", testkit.Component{Name: "engine"}, testkit.Component{Name: "net"})
	box.Upstream("engine")
	open := map[string]int{}
	var options scmproj.CloneOptions
	options.Progress = func(event scmproj.Event) {
		open[event.Path] += map[scmproj.EventKind]int{scmproj.Queued: 1, scmproj.Finished: -1}[event.Kind]
	}

	workspace, err := scmproj.Clone(t.Context(), project.Dir, box.Path("shop"), options)
	if refused, ok := errors.AsType[*scmproj.RefusalError](err); !ok || refused.Reasons[0].Path != "libs/net" || workspace == nil {
		t.Fatalf("got %v, want the workspace and a refusal of libs/net", err)
	}
	defer workspace.Close()
	if want := map[string]int{"shop": 0, "libs/engine": 0, "libs/net": 0}; !maps.Equal(open, want) {
		t.Errorf("queued and not finished: %v", open)
	}
	box.Upstream("net")
	if changes, err := workspace.Checkout(t.Context(), scmproj.CheckoutOptions{}); err != nil || len(changes) != 2 {
		t.Errorf("got %+v, %v", changes, err)
	}
}

func TestACloneOfNoProjectIsNotTakenForTheProjectAroundIt(t *testing.T) {
	s := newShop(t)
	if workspace, err := scmproj.Clone(t.Context(), s.engine.Dir, s.Path("shop/other"), scmproj.CloneOptions{}); workspace != nil || err == nil {
		t.Errorf("got %v, %v", workspace, err)
	}
}

func TestACloneOfSubmodulesGivesItsWorkspace(t *testing.T) {
	box := testkit.New(t)
	box.Git(".", "clone", box.Upstream("shop").Dir, "draft")
	box.Git("draft", "-c", "protocol.file.allow=always", "submodule", "add", box.Upstream("engine").Dir, "engine")
	box.Git("draft", "commit", "-m", "Add the engine")

	workspace, err := scmproj.Clone(t.Context(), box.Path("draft"), box.Path("shop"), scmproj.CloneOptions{})
	if workspace == nil || err != nil {
		t.Fatalf("got %v, %v", workspace, err)
	}
	defer workspace.Close()
	if statuses, err := workspace.Status(t.Context()); err != nil || len(statuses) != 1 || statuses[0].State != scmproj.OK {
		t.Errorf("got %+v, %v", statuses, err)
	}
}

func TestNoPasswordReachesTheCaller(t *testing.T) {
	var said []string
	var options scmproj.CloneOptions
	options.Offline, options.Note = true, func(text string) { said = append(said, text) }
	_, err := scmproj.Clone(t.Context(), "https://me:secret@example.invalid/shop.git", filepath.Join(t.TempDir(), "shop"), options)
	if err == nil || len(said) == 0 || strings.Contains(strings.Join(said, "")+err.Error(), "secret") {
		t.Errorf("got %v, after %q", err, said)
	}
}

func TestPullJoinsAPinThatBothMovedWithoutTheProgram(t *testing.T) {
	path := slices.DeleteFunc(filepath.SplitList(os.Getenv("PATH")), func(dir string) bool {
		_, err := exec.LookPath(filepath.Join(dir, "git-scmproj"))
		return err == nil
	})
	t.Setenv("PATH", strings.Join(path, string(filepath.ListSeparator)))
	s := newShop(t)
	s.commitInEngine()
	_, err := s.workspace.Commit(t.Context(), "Pin mine", scmproj.CommitOptions{})
	s.Check(err)
	theirs := s.repin()

	_, err = s.workspace.Pull(t.Context(), scmproj.PullOptions{})
	s.Check(err)
	head := s.Git("shop/libs/engine", "rev-parse", "HEAD")
	if pins := s.Git("shop", "show", "HEAD:"+testkit.SnapshotFile); pins != "engine = "+head || s.Git("shop/libs/engine", "rev-parse", "HEAD~") != theirs {
		t.Errorf("the engine is at %s, and the pins are %q", head, pins)
	}
	if strings.Contains(s.Read("shop/.git/config"), "merge-driver") {
		t.Error("a merge driver that git cannot start was registered")
	}
}

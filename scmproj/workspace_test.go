package scmproj_test

import (
	"errors"
	"os"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
	"github.com/scmproj/git-scmproj/scmproj"
)

func TestMain(m *testing.M) { os.Exit(testkit.Main(m)) }

func TestOpenSaysWhenThereIsNoProject(t *testing.T) {
	if _, err := scmproj.Open(t.Context(), t.TempDir(), scmproj.Options{}); !errors.Is(err, scmproj.ErrNoProject) {
		t.Errorf("got %v, want ErrNoProject", err)
	}
}

func TestARefusedCheckoutNamesTheComponentAndForceSavesTheWork(t *testing.T) {
	box := testkit.New(t)
	engine := box.Upstream("engine")
	first := engine.Commit(testkit.Files{"io.c": "one\n"})
	box.Git(".", "clone", box.Project("shop", testkit.Component{Name: "engine", Pin: first}).Dir)
	workspace, err := scmproj.Open(t.Context(), box.Path("shop"), scmproj.Options{})
	box.Check(err)
	_, err = workspace.Checkout(t.Context(), scmproj.CheckoutOptions{})
	box.Check(err)

	second := engine.Commit(testkit.Files{"io.c": "two\n"})
	box.Project("shop", testkit.Component{Name: "engine", Pin: second})
	box.Git("shop", "pull")
	box.Write("shop/libs/engine/io.c", "mine\n")

	recorded, err := workspace.Snapshot(t.Context(), scmproj.SnapshotOptions{})
	if err != nil || len(recorded.Changed) != 0 || len(recorded.Stale) != 1 {
		t.Errorf("the stale tree gave %+v, %v", recorded, err)
	}
	_, err = workspace.Checkout(t.Context(), scmproj.CheckoutOptions{})
	if refused, ok := errors.AsType[*scmproj.RefusalError](err); !ok || refused.Reasons[0].Path != "libs/engine" {
		t.Fatalf("got %v, want a refusal of libs/engine", err)
	}
	changes, err := workspace.Checkout(t.Context(), scmproj.CheckoutOptions{Components: []string{"engine"}, Force: true})
	if err != nil || len(changes) != 1 || string(changes[0].From) != first || string(changes[0].To) != second || len(changes[0].Notes) != 1 {
		t.Errorf("--force gave %+v, %v", changes, err)
	}
}

func TestOpenDoesNotTakeAMissingDirectoryForTheProjectAboveIt(t *testing.T) {
	s := newShop(t)
	workspace, err := scmproj.Open(t.Context(), s.Path("shop/no/such/dir"), scmproj.Options{})
	if workspace != nil || !errors.Is(err, scmproj.ErrNoProject) || !strings.Contains(err.Error(), "is not a directory") {
		t.Errorf("got %v, %v", workspace, err)
	}
}

package scmproj_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/scmproj/git-scmproj/scmproj"
)

func Example() {
	dir := newProject()
	defer os.RemoveAll(filepath.Dir(dir))
	ctx := context.Background()

	workspace, err := scmproj.Open(ctx, dir, scmproj.Options{})
	check(err)
	report := func() {
		statuses, err := workspace.Status(ctx)
		check(err)
		for _, status := range statuses {
			fmt.Println(status.Path, "is", status.State)
		}
	}
	report()

	_, err = workspace.Checkout(ctx, scmproj.CheckoutOptions{})
	check(err)
	report()

	recorded, err := workspace.Snapshot(ctx, scmproj.SnapshotOptions{})
	check(err)
	fmt.Println("pinned", recorded.Changed[0].Name)
	// Output:
	// libs/engine is missing
	// libs/engine is ok
	// pinned engine
}

// newProject makes a project that lists one repository beside it.
func newProject() string {
	parent, err := os.MkdirTemp("", "example")
	check(err)
	engine, shop := filepath.Join(parent, "engine"), filepath.Join(parent, "shop")
	check(exec.Command("git", "init", engine).Run())
	check(exec.Command("git", "-C", engine, "commit", "--allow-empty", "--message", "Start").Run())
	check(os.MkdirAll(filepath.Join(shop, ".bzrmeta/scmproj"), 0o777))
	config := "[component \"engine\"]\npath = libs/engine\nurl = ../engine\n"
	check(os.WriteFile(filepath.Join(shop, ".bzrmeta/scmproj/project.cfg"), []byte(config), 0o666))
	return shop
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

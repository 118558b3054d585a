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
	defer workspace.Close()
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

func ExampleClone() {
	url, scratch := publishProject()
	defer os.RemoveAll(scratch)

	var options scmproj.CloneOptions
	fetched := map[string]bool{}
	options.Progress = func(event scmproj.Event) {
		if event.Kind == scmproj.Finished && !fetched[event.Path] {
			fetched[event.Path] = true
			fmt.Println("got", event.Path)
		}
	}
	workspace, err := scmproj.Clone(context.Background(), url, filepath.Join(scratch, "mine"), options)
	check(err)
	defer workspace.Close()
	// Output:
	// got mine
	// got libs/engine
}

func ExampleWorkspace_Commit() {
	workspace, cleanUp := cloneProject()
	defer cleanUp()
	check(os.WriteFile(filepath.Join(workspace.Root(), "libs/engine/io.c"), []byte("faster\n"), 0o666))

	result, err := workspace.Commit(context.Background(), "Read in larger blocks", scmproj.CommitOptions{All: true})
	check(err)
	for _, commit := range result.Commits {
		fmt.Println("committed", commit.Path, "on", commit.Branch)
	}
	// Output:
	// committed libs/engine on main
	// committed . on main
}

func ExampleWorkspace_Publish() {
	workspace, cleanUp := cloneProject()
	defer cleanUp()
	ctx := context.Background()
	check(os.WriteFile(filepath.Join(workspace.Root(), "libs/engine/io.c"), []byte("faster\n"), 0o666))
	_, err := workspace.Commit(ctx, "Read in larger blocks", scmproj.CommitOptions{All: true})
	check(err)

	pushes, err := workspace.Publish(ctx, scmproj.PublishOptions{})
	check(err)
	for _, push := range pushes {
		fmt.Println("pushed", push.Path)
	}
	// Output:
	// pushed libs/engine
	// pushed .
}

func ExampleWorkspace_Pull() {
	workspace, cleanUp := cloneProject()
	defer cleanUp()
	pushAsColleague(workspace, "shop", "Describe the shop")

	result, err := workspace.Pull(context.Background(), scmproj.PullOptions{})
	check(err)
	fmt.Println(result.Upstream+":", result.Incoming[0].Subject)
	// Output: origin/main: Describe the shop
}

func ExampleWorkspace_Update() {
	workspace, cleanUp := cloneProject()
	defer cleanUp()
	pushAsColleague(workspace, "engine", "Fix short reads")

	result, err := workspace.Update(context.Background(), scmproj.UpdateOptions{})
	check(err)
	for _, pin := range result.Pins {
		fmt.Println(pin.Path, "gained", pin.Gained[0].Subject)
	}
	// Output: libs/engine gained Fix short reads
}

func ExampleWorkspace_Switch() {
	workspace, cleanUp := cloneProject()
	defer cleanUp()

	changes, err := workspace.Switch(context.Background(), "faster-reads", scmproj.SwitchOptions{Create: true, Components: []string{"engine"}})
	check(err)
	for _, change := range changes {
		fmt.Println(change.Path, "is on", change.Branch)
	}
	// Output:
	// . is on faster-reads
	// libs/engine is on faster-reads
}

func ExampleWorkspace_Undo() {
	workspace, cleanUp := cloneProject()
	defer cleanUp()
	ctx := context.Background()
	pushAsColleague(workspace, "engine", "Fix short reads")
	_, err := workspace.Update(ctx, scmproj.UpdateOptions{})
	check(err)

	undone, err := workspace.Undo(ctx, scmproj.UndoOptions{})
	check(err)
	fmt.Println("undid the", undone[0].Command, "of", undone[0].Changes[0].Path)
	// Output: undid the update of libs/engine
}

func ExampleWorkspace_History() {
	workspace, cleanUp := cloneProject()
	defer cleanUp()
	ctx := context.Background()
	pushAsColleague(workspace, "engine", "Fix short reads")
	_, err := workspace.Update(ctx, scmproj.UpdateOptions{})
	check(err)
	_, err = workspace.Commit(ctx, "Update the engine", scmproj.CommitOptions{})
	check(err)

	// Go back to the clone, which is operation 1, and then one step forward.
	_, err = workspace.Undo(ctx, scmproj.UndoOptions{To: 1})
	check(err)
	_, err = workspace.Redo(ctx, scmproj.RedoOptions{})
	check(err)

	operations, err := workspace.History(ctx)
	check(err)
	for _, operation := range operations {
		fmt.Println(operation.ID, operation.Command, "undone:", operation.Undone)
	}
	// Output:
	// 3 commit undone: true
	// 2 update undone: false
	// 1 clone undone: false
}

// newProject makes a project that lists one repository beside it.
func newProject() string {
	parent, err := os.MkdirTemp("", "example")
	check(err)
	engine, shop := filepath.Join(parent, "engine"), filepath.Join(parent, "shop")
	git(parent, "init", "--initial-branch", "main", "engine")
	check(os.WriteFile(filepath.Join(engine, "io.c"), []byte("slow\n"), 0o666))
	git(engine, "add", ".")
	git(engine, "commit", "--message", "Start")
	check(os.MkdirAll(filepath.Join(shop, ".bzrmeta/scmproj"), 0o777))
	config := "[component \"engine\"]\npath = libs/engine\nurl = ../engine\n"
	check(os.WriteFile(filepath.Join(shop, ".bzrmeta/scmproj/project.cfg"), []byte(config), 0o666))
	return shop
}

// publishProject pins and commits a newProject, and serves both repositories from scratch/server.
func publishProject() (url, scratch string) {
	shop := newProject()
	scratch = filepath.Dir(shop)
	pin := "engine = " + git(filepath.Join(scratch, "engine"), "rev-parse", "HEAD")
	check(os.WriteFile(filepath.Join(shop, ".bzrmeta/scmproj/snapshot"), []byte(pin), 0o666))
	git(shop, "init", "--initial-branch", "main")
	git(shop, "add", ".")
	git(shop, "commit", "--message", "Start")
	git(scratch, "clone", "--bare", "engine", "server/engine")
	git(scratch, "clone", "--bare", "shop", "server/shop")
	return filepath.Join(scratch, "server/shop"), scratch
}

func cloneProject() (workspace *scmproj.Workspace, cleanUp func()) {
	url, scratch := publishProject()
	workspace, err := scmproj.Clone(context.Background(), url, filepath.Join(scratch, "mine"), scmproj.CloneOptions{})
	check(err)
	return workspace, func() {
		check(workspace.Close())
		check(os.RemoveAll(scratch))
	}
}

// pushAsColleague adds a commit to the repository of that name on the server of a cloneProject.
func pushAsColleague(workspace *scmproj.Workspace, name, subject string) {
	theirs := filepath.Join(filepath.Dir(workspace.Root()), name)
	git(theirs, "commit", "--allow-empty", "--message", subject)
	git(theirs, "push", "../server/"+name, "main")
}

func git(dir string, args ...string) string {
	output, err := exec.Command("git", append([]string{"-C", dir}, args...)...).Output()
	check(err)
	return string(output)
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

package scmproj_test

import (
	"context"
	"errors"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
	"github.com/scmproj/git-scmproj/scmproj"
)

func TestEachQueuedIsFinishedWhereverACallIsCancelled(t *testing.T) {
	box := testkit.New(t)
	pinNew := func(text string) string {
		files := testkit.Files{"io.c": text}
		return box.Project("shop",
			testkit.Component{Name: "engine", Pin: box.Upstream("engine").Commit(files)},
			testkit.Component{Name: "net", Pin: box.Upstream("net").Commit(files)}).Dir
	}
	hear := func(scmproj.Event) {}
	options := scmproj.Options{Jobs: 1, Progress: func(event scmproj.Event) { hear(event) }}
	workspace, err := scmproj.Clone(t.Context(), pinNew("one\n"), box.Path("shop"), scmproj.CloneOptions{Options: options})
	box.Check(err)
	defer workspace.Close()
	pinNew("two\n")

	// Cancel at the first Queued, then at the second, and so on until the pull gets through.
	for cancelAt := 1; ; cancelAt++ {
		ctx, cancel := context.WithCancel(t.Context())
		open, queued := map[string]int{}, 0
		hear = func(event scmproj.Event) {
			switch {
			case event.Kind == scmproj.Queued:
				open[event.Path]++
				if queued++; queued == cancelAt {
					cancel()
				}
			case open[event.Path] == 0:
				t.Errorf("%+v follows no Queued", event)
			case event.Kind == scmproj.Finished:
				open[event.Path]--
			}
		}
		_, err := workspace.Pull(ctx, scmproj.PullOptions{})
		cancel()
		for path, count := range open {
			if count != 0 {
				t.Errorf("cancelled at Queued number %d, %s was not finished", cancelAt, path)
			}
		}
		if !errors.Is(err, context.Canceled) {
			box.Check(err)
			return
		}
	}
}

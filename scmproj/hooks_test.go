package scmproj_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/scmproj/git-scmproj/scmproj"
)

func (s *shop) hook(gitDir, name, script string) {
	s.Check(os.MkdirAll(filepath.Join(gitDir, "hooks"), 0o777))
	s.Check(os.WriteFile(filepath.Join(gitDir, "hooks", name), []byte("#!/bin/sh\n"+script+"\n"), 0o777))
}

func TestWhatHooksAndServersSayIsInTheResult(t *testing.T) {
	s := newShop(t)
	s.hook(s.Path("shop/libs/engine/.git"), "pre-commit", "echo Checked with https://me:secret@example.invalid/lint")
	s.hook(s.engine.Dir, "post-receive", "echo Open a review at https://me:secret@example.invalid/new")
	s.Write("shop/libs/engine/io.c", "mine\n")

	made, err := s.workspace.Commit(t.Context(), "Mine", scmproj.CommitOptions{All: true})
	s.Check(err)
	pushes, err := s.workspace.Publish(t.Context(), scmproj.PublishOptions{})
	s.Check(err)
	hook, server := made.Commits[0].Said, pushes[0].Said
	if !strings.Contains(hook, "Checked with") || !strings.Contains(server, "Open a review") || strings.Contains(hook+server, "secret") {
		t.Errorf("the hook said %q, and the server %q", hook, server)
	}
}

func TestACancelledCommitKeepsItsCommitsUntilUndo(t *testing.T) {
	s := newShop(t)
	s.hook(s.Path("shop/.git"), "pre-commit", "touch ../started; exec sleep 60")
	s.Write("shop/libs/engine/io.c", "mine\n")
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		defer cancel()
		for ctx.Err() == nil && !s.Exists("started") {
			time.Sleep(10 * time.Millisecond)
		}
	}()

	made, err := s.workspace.Commit(ctx, "Mine", scmproj.CommitOptions{All: true})
	if !errors.Is(err, context.Canceled) || len(made.Commits) != 1 || string(made.Commits[0].Revision) != s.Head("shop/libs/engine") {
		t.Fatalf("got %+v, %v", made, err)
	}
	_, err = s.workspace.Undo(t.Context(), scmproj.UndoOptions{})
	if err != nil || s.Head("shop/libs/engine") != s.pin || s.Read("shop/libs/engine/io.c") != "mine\n" {
		t.Errorf("undo gave %v, and left the engine at %s", err, s.Head("shop/libs/engine"))
	}
}

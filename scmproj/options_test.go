package scmproj_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
	"github.com/scmproj/git-scmproj/scmproj"
)

func errorOf[Result any](_ Result, err error) error { return err }

func TestAValueThatTheCommandLineRejectsIsAnError(t *testing.T) {
	s, ctx := newShop(t), t.Context()
	s.repin()
	before := s.Fingerprint("shop")
	for want, err := range map[string]error{
		"abort, earlier or guess": errorOf(s.workspace.Update(ctx, scmproj.UpdateOptions{OnConflict: "bogus"})),
		"git or bzr":              errorOf(scmproj.Clone(ctx, s.Path("shop"), s.Path("other"), scmproj.CloneOptions{VCS: "hg"})),
		"depth":                   errorOf(scmproj.Clone(ctx, s.Path("shop"), s.Path("other"), scmproj.CloneOptions{Depth: -1})),
		"filter":                  errorOf(s.workspace.Checkout(ctx, scmproj.CheckoutOptions{Filter: "--bogus"})),
		"newest":                  errorOf(s.workspace.Update(ctx, scmproj.UpdateOptions{ChplVersion: "newest"})),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
	if diff := before.Diff(s.Fingerprint("shop")); diff != "" || s.Exists("other") {
		t.Errorf("something was cloned or changed:\n%s", diff)
	}
}

func TestKeepWinsOverRebaseAndForceGoesWithBoth(t *testing.T) {
	s := newShop(t)
	s.commitInEngine()
	mine := s.Head("shop/libs/engine")
	s.repin()
	s.Git("shop", "pull")

	changes, err := s.workspace.Checkout(t.Context(), scmproj.CheckoutOptions{Keep: true, Rebase: true, Force: true})
	if err != nil || changes[0].Action != "kept" || s.Head("shop/libs/engine") != mine {
		t.Errorf("got %+v, %v", changes, err)
	}
}

func TestCheckoutMakesShallowAndPartialClones(t *testing.T) {
	box := testkit.New(t)
	engine := box.Upstream("engine")
	engine.Git("config", "uploadpack.allowFilter", "true")
	pin := engine.Commit(testkit.Files{"io.c": "one\n"})
	box.Git(".", "clone", "file://"+box.Project("shop", testkit.Component{Name: "engine", Pin: pin}).Dir)
	workspace, err := scmproj.Open(t.Context(), box.Path("shop"), scmproj.Options{})
	box.Check(err)
	defer workspace.Close()

	box.Check(errorOf(workspace.Checkout(t.Context(), scmproj.CheckoutOptions{Depth: 1, Filter: "blob:none"})))
	count, config := box.Git("shop/libs/engine", "rev-list", "--count", "HEAD"), box.Read("shop/libs/engine/.git/config")
	if count != "1" || !strings.Contains(config, "blob:none") {
		t.Errorf("the clone has %s commits, and these settings:\n%s", count, config)
	}
}

func TestADryCloneOnlyChecksItsArguments(t *testing.T) {
	s, dry := newShop(t), scmproj.CloneOptions{DryRun: true}
	if workspace, err := scmproj.Clone(t.Context(), s.Path("shop"), s.Path("other"), dry); workspace != nil || err != nil || s.Exists("other") {
		t.Errorf("got %v, %v", workspace, err)
	}
	if _, err := scmproj.Clone(t.Context(), s.engine.Dir, s.Path("shop"), dry); err == nil {
		t.Error("a directory that is taken passed")
	}
}

func TestTheChecksFailUntilAPinIsRecordedAndPublished(t *testing.T) {
	s, ctx := newShop(t), t.Context()
	s.commitInEngine()
	if result, err := s.workspace.CheckSnapshot(ctx); err == nil || len(result.Changed) != 1 || s.Git("shop", "status", "--short") != "" {
		t.Errorf("got %+v, %v", result, err)
	}
	s.Check(errorOf(s.workspace.Commit(ctx, "Pin mine", scmproj.CommitOptions{})))
	s.Check(errorOf(s.workspace.CheckSnapshot(ctx)))

	err := s.workspace.CheckPublished(ctx, scmproj.CheckPublishedOptions{})
	if refused, ok := errors.AsType[*scmproj.RefusalError](err); !ok || refused.Reasons[0].Path != "libs/engine" {
		t.Errorf("got %v, want a refusal of libs/engine", err)
	}
	s.Check(s.workspace.CheckPublished(ctx, scmproj.CheckPublishedOptions{Revisions: []string{"HEAD~"}}))
	s.Git("shop/libs/engine", "push", "origin", "HEAD:refs/heads/topic")
	s.Check(s.workspace.CheckPublished(ctx, scmproj.CheckPublishedOptions{}))
	if s.workspace.CheckPublished(ctx, scmproj.CheckPublishedOptions{Merged: true}) == nil {
		t.Error("a pin on another branch passed for merged")
	}
}

func TestResolveSnapshotKeepsOurPinAndWarnsOfTheirs(t *testing.T) {
	s, ctx := newShop(t), t.Context()
	s.commitInEngine()
	s.Check(errorOf(s.workspace.Commit(ctx, "Pin mine", scmproj.CommitOptions{})))
	ours, theirs := s.Read("shop/"+testkit.SnapshotFile), s.repin()
	s.Write("shop/.git/info/attributes", "* merge=text\n")
	s.Run("shop", "git", "pull", "--no-rebase").Expect(1)

	resolved, err := s.workspace.ResolveSnapshot(ctx, scmproj.ResolveSnapshotOptions{})
	if !resolved || err != nil || s.Read("shop/"+testkit.SnapshotFile) != ours || !strings.Contains(strings.Join(s.warnings, ""), "dropped "+theirs) {
		t.Errorf("got %v, %v, after %q", resolved, err, s.warnings)
	}
}

package scmproj_test

import (
	"strings"
	"testing"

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

package git

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

func TestListRemote(t *testing.T) {
	f := newFixture(t)
	tip := f.publish(fileSet{"a": "1"})
	f.Git(f.up.Dir, "tag", "-a", "-m", "One", "v1", string(tip))
	// git takes a no-break space in a name, and matches a pattern against a name's end.
	f.Git(f.up.Dir, "update-ref", "refs/heads/a\u00a0b", string(tip))
	f.Git(f.up.Dir, "update-ref", "refs/other/refs/heads/x", string(tip))
	f.Git(f.up.Dir, "update-ref", "refs/other/HEAD", string(tip))

	refs := must(f.system.nowhere().listRemote(f.ctx, unnamedRemote(f.source().URL), "HEAD", branchRefs, tagRefs))
	same(t, refs, RemoteRefs{DefaultBranch: "main", IDs: map[string]vcs.Revision{
		"HEAD": tip, "refs/heads/main": tip, "refs/heads/a\u00a0b": tip, "refs/tags/v1": tip,
	}})
	same(t, must(f.system.RemoteTags(f.ctx, f.source().URL)), map[string]vcs.Revision{"v1": tip})
}

func TestRejectedPush(t *testing.T) {
	f := newFixture(t)
	r := f.clone(f.publish(fileSet{"a": "1"}))
	f.commit(fileSet{"b": "1"})
	at, err := r.Position(f.ctx)
	f.Check(err)
	f.Check(r.Tag(f.ctx, "v1", at.Revision, Annotation{Message: "One"}))
	rejection := func(branch string) vcs.RejectedError {
		t.Helper()
		err := r.PushTag(f.ctx, "v1", at.Revision, branch)
		rejected, ok := errors.AsType[*vcs.RejectedError](err)
		if !ok {
			t.Fatalf("got %v, want a rejection", err)
		}
		return *rejected
	}
	url := f.source().URL

	f.publish(fileSet{"a": "2"})
	same(t, rejection("main"), vcs.RejectedError{URL: url, Behind: true, Said: "the remote's branch has commits that yours lacks"})
	same(t, f.Git(f.up.Dir, "tag"), "")

	f.Git(f.up.Dir, "tag", "v1", "main")
	same(t, rejection(""), vcs.RejectedError{URL: url, Said: "already exists"})

	f.Git(f.up.Dir, "tag", "-d", "v1")
	f.Check(os.WriteFile(filepath.Join(r.gitDir, "hooks", "pre-push"), []byte("#!/bin/sh\necho lint failed\nexit 1\n"), 0o777))
	same(t, rejection(""), vcs.RejectedError{URL: url, Said: "lint failed"})
}

func TestListingsAgreeOnMissingCommits(t *testing.T) {
	f := newFixture(t)
	first := f.publish(fileSet{"a": "1"})
	r := f.clone(first)
	mine, missing := f.commit(fileSet{"b": "1"}), f.publish(fileSet{"a": "2"})

	same(t, must(r.Log(f.ctx, mine, first, missing, "")), []vcs.Commit{{Revision: mine, Subject: "Mine"}})
	same(t, len(must(r.Entries(f.ctx, mine, first, missing, ""))), 1)
	same(t, must(r.Lineage(f.ctx, mine, first, missing, ""))[0].Parents, []vcs.Revision{first})
	for _, err := range []error{second(r.Log(f.ctx, missing)), second(r.Entries(f.ctx, missing)), second(r.Lineage(f.ctx, missing))} {
		same(t, isUnknown(err), true)
	}
}

func TestTagsAreAskedOfTheRepositoryThatAPushGoesTo(t *testing.T) {
	f := newFixture(t)
	tip := f.publish(fileSet{"a": "1"})
	r := f.clone(tip)
	f.Git(".", "clone", "-q", "--bare", f.up.Dir, "forks/mine/engine.git")
	f.Git("forks/mine/engine.git", "tag", "v1", "main")
	check := func() {
		t.Helper()
		same(t, must(r.TagsAt(f.ctx, must(r.DestinationOf(f.ctx, "main", tip)))), map[string]vcs.Revision{"v1": tip})
	}

	f.Git("tree", "config", "url."+f.Path("forks/mine/engine.git")+".pushInsteadOf", f.source().URL)
	check()

	// This rule also matches its own result, and git applies it once.
	f.Git("tree", "config", "url."+f.Path("forks/mine")+".insteadOf", f.Path("forks"))
	f.Git("tree", "config", "remote.origin.pushurl", f.Path("forks/engine.git"))
	check()
	same(t, must(r.AskPushBase(f.ctx, must(r.DestinationOf(f.ctx, "main", tip)))).Revision, tip)
}

func TestARemoteInsideTheTreeProvesNothing(t *testing.T) {
	f := newFixture(t)
	r := f.cloneInto("my tree", f.source(), string(f.publish(fileSet{".gitignore": "/backup.git/"})))
	f.Commit("my tree", "Mine", fileSet{"a": "1"})
	f.Git("my tree", "init", "-q", "--bare", "backup.git")
	f.Git("my tree", "remote", "add", "backup", "file://"+f.Path("my%20tree/backup.git"))
	f.Git("my tree", "push", "-q", "backup", "main")
	same(t, must(r.Irreplaceable(f.ctx)).Unpublished, 1)
}

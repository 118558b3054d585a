//go:build unix

package acceptance

import (
	"cmp"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

// A cloneSetting is held to git clone, for a component that is downloaded and for one from the cache.
type cloneSetting struct {
	name string
	// arrange is a line for the shell that runs before each clone, once the cache is filled. $HOOK is a hook that notes its call.
	arrange string
	// options are git clone's, and ours.
	options  string
	sinceGit string
	// shows must be in the description of git's clone, or the row would prove nothing.
	shows string
}

var cloneSettings = []cloneSetting{
	{name: "nothing", shows: "refs/tags/v1"},
	{name: "core.sharedRepository=group", arrange: "git config --global core.sharedRepository group", shows: "drwxrws"},
	{name: "core.sharedRepository=0640", arrange: "git config --global core.sharedRepository 0640", shows: "-r--r-----"},
	{name: "a closed umask", arrange: "umask 077", shows: "-r--------"},
	{name: "an open umask", arrange: "umask 002", shows: "-rw-rw-r--"},
	{name: "branch.autoSetupRebase", arrange: "git config --global branch.autoSetupRebase always", shows: "branch.main.rebase=true"},
	{name: "clone.defaultRemoteName", arrange: "git config --global clone.defaultRemoteName upstream", shows: "refs/remotes/upstream/HEAD"},
	{
		name: "the same under includeIf", shows: "refs/remotes/upstream/HEAD",
		arrange: `git config --file ~/name clone.defaultRemoteName upstream && git config --global "includeIf.gitdir:**/libs/.path" ~/name`,
	},
	{name: "a further refspec", arrange: "git config --global remote.origin.fetch '+refs/tags/*:refs/remotes/tags/*'", shows: "refs/remotes/tags/v1"},
	{name: "init.defaultRefFormat", arrange: "git config --global init.defaultRefFormat reftable", sinceGit: "2.47", shows: "refstorage=reftable"},
	{name: "a template's settings", arrange: "git config --file ~/.git-template/config pull.ff only", shows: "pull.ff=only"},
	{name: "a template's hook", arrange: `cp "$HOOK" ~/.git-template/hooks`, shows: "called: 0000000"},
	{name: "core.hooksPath", arrange: `git config --global core.hooksPath "${HOOK%/*}"`, shows: "called: 0000000"},
	{name: "a hook in the tree", arrange: "git config --global core.hooksPath hooks", shows: "called: 0000000"},
	{
		name: "a hook in the settings", sinceGit: "2.54", shows: "called: 0000000",
		arrange: `git config --global hook.mine.event post-checkout && git config --global hook.mine.command "$HOOK"`,
	},
	{name: "includeIf for its place", arrange: `git config --file ~/crlf core.autocrlf true && git config --global "includeIf.gitdir:**/libs/.path" ~/crlf`, shows: "w/crlf"},
	{name: "transfer.fsckObjects", arrange: "git config --global transfer.fsckObjects true", shows: "refused"},
	{name: "fetch.fsckObjects", arrange: "git config --global fetch.fsckObjects true", shows: "refused"},
	{name: "fetch.fsckObjects=false", arrange: "git config --global transfer.fsckObjects true && git config --global fetch.fsckObjects false", shows: "refs/tags/v1"},
	{
		name: "fetch.fsck.<id>", sinceGit: "2.46", shows: "refs/tags/v1",
		arrange: "git config --global fetch.fsckObjects true && git config --global fetch.fsck.missingEmail ignore",
	},
	{name: "shallow", options: "--depth=1", shows: "commits: 1"},
	{name: "partial", options: "--filter=blob:none", shows: "promisor=true"},
}

// describeClone leaves out our own refs and files, and counts each kind of file once.
const describeClone = `cd shop/libs/engine 2>/dev/null || { echo refused; exit; }
	git config --local --list | sort
	git for-each-ref --format='%(refname) %(objectname) %(symref) %(upstream)' refs/heads refs/remotes refs/tags
	git symbolic-ref HEAD; echo "commits: $(git rev-list --count HEAD)"; git ls-files --eol; git status --porcelain
	cd .git; for kind in HEAD config index 'objects objects/pack' refs logs; do echo "$kind:" $(ls -ld $kind 2>/dev/null | cut -c1-10 | sort -u); done
	echo "packs:" $(ls -l objects/pack/*.pack objects/pack/*.idx | cut -c1-10 | sort -u)
	echo "refs:" $(find refs packed-refs -exec ls -ld {} + 2>/dev/null | cut -c1-10 | sort -u)
	cat ~/calls 2>/dev/null; true`

func TestACloneIsWhatGitCloneMakes(t *testing.T) {
	t.Parallel()
	const hook = "#!/bin/sh\ncase $PWD in */engine*) echo \"called: $* in $(pwd -P)\" >>~/calls; esac\n"
	for _, setting := range cloneSettings {
		t.Run(setting.name, func(t *testing.T) {
			t.Parallel()
			testkit.NeedGitSince(t, setting.sinceGit)
			box := testkit.New(t)
			box.Write("hooks/post-checkout", hook)
			box = box.With("HOOK=" + box.Path("hooks/post-checkout"))
			engine := box.Upstream("engine")
			engine.Git("config", "uploadpack.allowFilter", "true")
			// git fsck finds fault with this commit.
			box.Must(engine.Dir, "sh", "-c", `git update-ref refs/heads/odd $(printf 'tree %s\nauthor A <a> 1 +0000\ncommitter A 1 +0000\n\nOdd\n' `+
				`$(git rev-parse main:) | git hash-object -t commit -w --stdin --literally)`)
			pin := engine.Import(testkit.Commit{Files: testkit.Files{"hooks/post-checkout": hook}, Tags: []string{"v1"}})[0]
			url := "file://" + engine.Dir
			shop := box.Project("shop", testkit.Component{Name: "engine", URL: url, Pin: pin})
			box.Scmproj(".", "clone", shop.Dir, "filler").Expect(0)

			describe := func(clone string) string {
				return box.Must(".", "sh", "-c", "rm -rf shop ~/calls; umask 022; "+cmp.Or(setting.arrange, ":")+"; { "+clone+" "+setting.options+"; } >/dev/null; "+describeClone)
			}
			want := describe("git clone " + url + " shop/libs/engine")
			if !strings.Contains(want, setting.shows) {
				t.Fatalf("want %q in what git clone makes:\n%s", setting.shows, want)
			}
			for _, cache := range []string{"SCMPROJ_CACHE=off", "SCMPROJ_CACHE="} {
				if got := describe(cache + " git scmproj clone " + shop.Dir); got != want {
					t.Errorf("git clone makes:\n%s\n\nand with %s we make:\n%s", want, cache, got)
				}
			}
		})
	}
}

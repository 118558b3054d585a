//go:build unix

package acceptance

import (
	"cmp"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

// A pullScene has the tree "tree", with a commit of the user's and one to pull. Both change the file "both" and a pin.
type pullScene struct {
	*testkit.Sandbox
}

// A pullSetting is held to git pull, under pull.rebase both true and false.
type pullSetting struct {
	name string
	// arrange is a line for the shell in the user's tree, before their commit. $KEY is a key that signs.
	arrange string
	// after is the same once they have committed.
	after string
	// isBehind leaves the user's commit out.
	isBehind bool
	// signsTheirs makes the author sign with $KEY.
	signsTheirs bool
	// sinceGit is the first version that has the setting.
	sinceGit string
	// shows, unless empty, must be in the result of one of the two pulls, or the row would prove nothing.
	shows string
}

const (
	includedWork = `printf '[user]\nemail = work@example.com\nsigningKey = %s\n[gpg]\nformat = ssh\n[commit]\ngpgSign = true\n' "$KEY" >.git/work && `
	trustedKey   = `git config gpg.ssh.allowedSignersFile .git/signers && echo "* $(cat "$KEY.pub")" >.git/signers && `
	joinsBoth    = `printf '#!/bin/sh\ncat "$2" >>"$1" && echo "by the driver $3" >>"$1"\n' >$f && chmod +x $f && echo 'both merge=join' >>.git/info/attributes && `
	rot13        = `tr a-zA-Z n-za-mN-ZA-M`
	usesFilter   = ` && git config filter.crypt.clean "$f" && git config filter.crypt.smudge "$f" && git config filter.crypt.required true && ` +
		`echo 'secret filter=crypt' >>.git/info/attributes && rm secret && git checkout -q secret`
)

var pullSettings = []pullSetting{
	{name: "nothing"},
	{name: "includeIf onbranch", after: includedWork + `git config includeIf.onbranch:main.path work`, shows: "work@example.com signed", sinceGit: "2.34"},
	{name: "includeIf gitdir", after: includedWork + `git config "includeIf.gitdir:$PWD/.git.path" work`, shows: "work@example.com signed", sinceGit: "2.34"},
	{name: "includeIf hasconfig", after: includedWork + `git config 'includeIf.hasconfig:remote.*.url:**/shop.git.path' work`, shows: "work@example.com signed", sinceGit: "2.36"},
	{name: "a worktree's own settings", after: `git config extensions.worktreeConfig true && git config --worktree user.email tree@example.com`, shows: "tree@example.com"},
	{
		name: "a key by a relative path", sinceGit: "2.34", shows: "signed",
		after: `cp "$KEY" .git/key && git config gpg.format ssh && git config user.signingKey .git/key && git config commit.gpgSign true`,
	},
	{name: "a filter with a key in the git directory", arrange: `: >.git/key && f='test -f "$(git rev-parse --git-dir)/key" && ` + rot13 + `'` + usesFilter, shows: "gurvef"},
	{name: "a filter by a relative path", arrange: `printf '#!/bin/sh\ntest -f .git/HEAD && ` + rot13 + `\n' >crypt && chmod +x crypt && f=./crypt` + usesFilter, shows: "gurvef"},
	{name: "an untracked driver", arrange: `f=join && ` + joinsBoth + `git config merge.join.driver './join %A %B'`, shows: "by the driver"},
	{name: "a driver in the git directory", arrange: `f=.git/join && ` + joinsBoth + `git config merge.join.driver 'sh ".git/join" %A %B'`, shows: "by the driver"},
	{name: "a driver on a relative PATH", arrange: `mkdir bin && f=bin/merge && ` + joinsBoth + `git config merge.join.driver 'PATH=bin:$PATH merge %A %B'`, shows: "by the driver"},
	{
		name: "a driver that calls another", shows: "by the driver",
		arrange: `mkdir bin && f=bin/inner && echo 'bin/inner "$@"' >bin/outer && ` + joinsBoth + `git config merge.join.driver 'sh "$(git rev-parse --show-toplevel)/bin/outer" %A %B'`,
	},
	{name: "a driver with a space", arrange: `mkdir 'my tools' && f=join && ` + joinsBoth + `mv join my* && git config merge.join.driver '"./my tools/join" %A %B'`, shows: "by the driver"},
	{name: "a driver among the hooks", arrange: `mkdir -p .git/hooks && f=.git/hooks/join && ` + joinsBoth + `git config merge.join.driver '$(git rev-parse --git-dir)/hooks/join %A %B'`, shows: "by the driver"},
	{
		name: "an installed driver", shows: "by the driver",
		arrange: `mkdir -p mod/.bin mod/d && printf '#!/bin/sh\nexec "$(dirname "$0")/../d/lib" "$@"\n' >mod/d/main && chmod +x mod/d/main && ln -s ../d/main mod/.bin/d && f=mod/d/lib && ` +
			joinsBoth + `git config merge.join.driver 'mod/.bin/d %A %B'`,
	},
	{name: "a versioned driver", arrange: `f=join && ` + joinsBoth + `git add join && git commit -qm Driver && git config merge.join.driver './join %A %B'`, shows: "by the driver"},
	{
		name: "a driver with a key", shows: "by the driver sesame",
		arrange: `echo sesame >.git/key && f=join && ` + joinsBoth + `git config merge.join.driver './join %A %B $(cat "$(git rev-parse --git-dir)/key")'`,
	},
	{name: "notes.rewriteRef", after: `git notes add -m Remember && git notes add -m Also HEAD~ && git config notes.rewriteRef refs/notes/commits`, shows: "Remember"},
	{name: "notes.rewrite.rebase", after: `git notes add -m Remember && git config notes.rewriteRef 'refs/notes/*' && git config notes.rewrite.rebase false`},
	{name: "i18n.commitEncoding", arrange: `git config i18n.commitEncoding ISO-8859-1`, shows: "ISO-8859-1"},
	{name: "i18n.logOutputEncoding", after: `git config i18n.logOutputEncoding ISO-8859-1`},
	{name: "an encoding that changed", after: `git config i18n.commitEncoding ISO-8859-1`, shows: "ISO-8859-1"},
	{name: "merge.verifySignatures", after: `git config merge.verifySignatures true`, shows: "refused"},
	{name: "merge.verifySignatures, behind", after: `git config merge.verifySignatures true`, isBehind: true, shows: "refused"},
	{name: "merge.verifySignatures, signed", after: trustedKey + `git config merge.verifySignatures true`, signsTheirs: true, sinceGit: "2.34"},
	{
		name: "merge.verifySignatures, signed by a stranger", signsTheirs: true, isBehind: true, sinceGit: "2.34", shows: "refused",
		after: trustedKey + `: >.git/signers && git config merge.verifySignatures true`,
	},
	{name: "merge.ff=only", after: `git config merge.ff only`, shows: "refused"},
	{name: "merge.ff=only under pull.ff", after: `git config merge.ff only && git config pull.ff true`},
	{name: "merge.ff=false", after: `git config merge.ff false`, isBehind: true, shows: "merge"},
	{name: "merge.log", after: `git config merge.log true`, shows: "  Theirs"},
	{name: "mergeOptions", after: `git config branch.main.mergeOptions '--no-ff --signoff'`, isBehind: true, shows: "Signed-off-by"},
	{name: "mergeOptions that verify", after: `git config branch.main.mergeOptions --verify-signatures`, isBehind: true, shows: "refused"},
	{name: "a strategy's option", arrange: `echo 'both !merge' >>.git/info/attributes`, after: `git config branch.main.mergeOptions '-X theirs'`, shows: "refused"},
	{name: "core.autocrlf and safecrlf", after: `git config core.autocrlf true && git config core.safecrlf true && rm README both secret && git checkout -q .`},
}

func newPullScene(t *testing.T, setting pullSetting) pullScene {
	box := testkit.New(t)
	box = box.With("KEY="+box.Path("key"), "GIT_MERGE_AUTOEDIT=no")
	if setting.sinceGit != "" {
		box.Must(".", testkit.Need(t, "ssh-keygen"), "-q", "-t", "ed25519", "-N", "", "-f", "key")
	}
	engine := box.Upstream("engine")
	pins := []string{engine.Rev("main"), engine.Commit(testkit.Files{"a": "1"}), engine.Commit(testkit.Files{"a": "2"})}
	pinned := func(i int) testkit.Files {
		return testkit.ProjectFiles(testkit.Component{Name: "engine", Pin: pins[i]})
	}
	shop := box.Project("shop", testkit.Component{Name: "engine", Pin: pins[0]})
	shop.Commit(testkit.Files{"both": "start\n", "secret": "start\n"})
	box.Git(".", "clone", shop.Dir, "author")
	box.Scmproj(".", "clone", shop.Dir, "tree").Expect(0)

	theirs := pinned(1)
	theirs["both"], theirs["secret"] = "theirs\n", "theirs\n"
	if setting.signsTheirs {
		box.Must("author", "sh", "-c", includedWork+"git config include.path work")
	}
	box.Commit("author", "Theirs", theirs)
	box.Git("author", "push")

	box.Must("tree", "sh", "-c", `echo 'both merge=union' >>.git/info/attributes && git config scmproj.mergePolicy ancestry && `+cmp.Or(setting.arrange, ":"))
	if !setting.isBehind {
		cafe := "Café"
		if strings.Contains(setting.arrange, "8859") {
			cafe = "Caf\xe9"
		}
		box.Commit("tree", cafe+" one", testkit.Files{"both": "mine\n"})
		box.Commit("tree", cafe+" two\n\nPins:\n  engine "+pins[0][:7]+" -> "+pins[2][:7], pinned(2))
		box.Scmproj("tree", "checkout").Expect(0)
	}
	box.Must("tree", "sh", "-c", cmp.Or(setting.after, ":"))
	return pullScene{Sandbox: box}
}

// pull describes where a pull leaves the tree, and then takes it back. A merge's subject and the list of pins are our own.
func (s pullScene) pull(args ...string) string {
	const describe = `for c in $(git rev-list --first-parent "$1"..); do
			git log -1 --encoding=UTF-8 --format="%an %ae %ce$(git cat-file commit $c | grep -q ^gpgsig && echo ' signed') %e %N" $c
			git log -1 --encoding=UTF-8 --no-merges --format=%s $c^!
			git log -1 --encoding=UTF-8 --merges --format='merge%n%b' $c^! | grep -v '^[*#]\|^$'
		done; git ls-tree -r HEAD -- both secret .bzrmeta; cat both secret; git status --porcelain --untracked-files=no`
	start, shared := s.Head("tree"), s.Git("tree", "merge-base", "HEAD", "origin/main")
	notes := s.Run("tree", "git", "rev-parse", "-q", "--verify", "refs/notes/commits").Stdout
	result := "refused"
	if s.Run("tree", "git", args...).Code == 0 {
		result = s.Must("tree", "sh", "-c", describe, "-", shared)
	}
	s.Must("tree", "sh", "-c", `git rebase --abort; git reset -q --hard "$1"; git update-ref refs/remotes/origin/main "$2"; test -z "$3" || git update-ref refs/notes/commits $3`, "-", start, shared, notes)
	return result
}

func TestPullEndsAsGitPullDoes(t *testing.T) {
	t.Parallel()
	for _, setting := range pullSettings {
		t.Run(setting.name, func(t *testing.T) {
			t.Parallel()
			testkit.NeedGitSince(t, setting.sinceGit)
			scene, both := newPullScene(t, setting), ""
			for _, mode := range []string{"pull.rebase=true", "pull.rebase=false"} {
				want, got := scene.pull("-c", mode, "pull"), scene.pull("-c", mode, "scmproj", "pull")
				if both += want; got != want {
					t.Errorf("with %s, git pull gives:\n%s\n\nand ours:\n%s", mode, want, got)
				}
				scene.Scmproj("tree", "checkout").Expect(0)
			}
			if !strings.Contains(both, setting.shows) {
				t.Errorf("want %q in what git pull gives:\n%s", setting.shows, both)
			}
		})
	}
}

package main

import (
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/cli"
	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

// cloneOfThisCheckout returns a clone, made from a git URL, of a commit of the files as they are now.
func cloneOfThisCheckout(t *testing.T, box *testkit.Sandbox) (dir, commit string) {
	t.Helper()
	root, err := filepath.Abs("../../..")
	box.Check(err)
	box.Git(".", "init", "--bare", "source.git")
	source := []string{"--git-dir", box.Path("source.git"), "--work-tree", root}
	box.Git(root, append(source, "add", "--all")...)
	box.Git(root, append(source, "commit", "--message", "The source")...)
	box.Git(".", "clone", "file://"+filepath.ToSlash(box.Path("source.git")), "source")
	return box.Path("source"), box.Head("source")
}

// goIn runs go as the developer, whose module and build caches it needs.
func goIn(t *testing.T, dir string, env []string, args ...string) {
	t.Helper()
	cmd := exec.Command("go", args...)
	cmd.Dir, cmd.Env = dir, append(os.Environ(), env...)
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("go %s: %v\n%s", args[0], err, out)
	}
}

// tryAsANewUser runs the program that is in bin, and no other, through git.
func tryAsANewUser(box *testkit.Sandbox, bin, commit string) {
	user := box.With("PATH=" + bin + string(os.PathListSeparator) + box.Getenv("PATH"))
	user.Run(".", "git", "scmproj", "--version").Expect(0).Says(cli.Version, "commit "+commit[:12]+")")
	user.Run(".", "git", "scmproj", "demo", "demo").Expect(0)
	shop := box.Project("shop", testkit.Component{Name: "engine", Pin: box.Upstream("engine").Commit(nil)})
	user.Run(".", "git", "scmproj", "clone", shop.Dir).Expect(0)
	user.Run("shop", "git", "scmproj", "status", "--check").Expect(0)
}

func TestGoInstallGivesAWorkingProgram(t *testing.T) {
	t.Parallel()
	box := testkit.New(t)
	source, commit := cloneOfThisCheckout(t, box)
	goIn(t, source, []string{"GOBIN=" + box.Path("go", "bin")}, "install", "-trimpath", "-buildvcs=true", "./cmd/git-scmproj")
	box.Check(os.RemoveAll(source))
	tryAsANewUser(box, box.Path("go", "bin"), commit)
}

func TestThePackagesGiveAWorkingProgram(t *testing.T) {
	t.Parallel()
	for _, program := range []string{"nfpm", "dpkg-deb", "sha256sum", "tar"} {
		testkit.Need(t, program)
	}
	box := testkit.New(t)
	source, commit := cloneOfThisCheckout(t, box)
	goIn(t, source, []string{"GOFLAGS=-trimpath"}, "run", "./internal/dev/dist", "-o", box.Path("dist"), "linux/"+runtime.GOARCH)
	box.Check(os.RemoveAll(source))

	name := "git-scmproj_" + cli.Version + "_linux_" + runtime.GOARCH
	box.Run("dist", "sha256sum", "--check", "SHA256SUMS").Expect(0).Says(name+".deb: OK", name+".tar.gz: OK")
	box.Run("dist", "tar", "-tzf", name+".tar.gz").Expect(0).Says("git-scmproj/bin/git-scmproj", "man1/git-scmproj.1", "LICENSE")
	box.Must(".", "dpkg-deb", "--extract", "dist/"+name+".deb", "root")
	for file := range strings.FieldsSeq(`man/man1/git-scmproj.1 man/man1/git-scmproj-checkout.1 doc/git-scmproj/docs/guides/daily.md
		bash-completion/completions/git-scmproj zsh/vendor-completions/_git-scmproj fish/vendor_conf.d/git-scmproj.fish`) {
		if !box.Exists("root/usr/share/" + file) {
			t.Errorf("the .deb lacks %s", file)
		}
	}
	box.Must(".", "tar", "-xzf", "dist/"+name+".tar.gz")
	checkLinks(t, box.Path("root", "usr", "share", "doc", "git-scmproj"))
	checkLinks(t, box.Path("git-scmproj", "share", "doc", "git-scmproj"))
	tryAsANewUser(box, box.Path("root", "usr", "bin"), commit)
}

// checkLinks asks that no link of an installed manual is dead.
func checkLinks(t *testing.T, dir string) {
	t.Helper()
	err := filepath.WalkDir(dir, func(name string, _ fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		targets, err := linkTargets(filepath.ToSlash(name))
		for _, target := range targets {
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s has a dead link: %v", name, err)
			}
		}
		return err
	})
	if err != nil {
		t.Error(err)
	}
}

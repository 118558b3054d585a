package gitdir_test

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/vcs/git/gitdir"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitref"
)

// FuzzGitDir reads the small files of a git directory: those that name another directory, and the refs.
func FuzzGitDir(f *testing.F) {
	id := strings.Repeat("a", 40)
	f.Add("gitdir: ../git\n", "ref: refs/heads/main\n", "# pack-refs with: peeled\n"+id+" refs/heads/main\n^"+id+"\n")
	f.Add("gitdir: ../../.git/modules/a\r\n", id+"\n", "damaged refs/heads/main\n")
	f.Add("# note\n\"../\\157bjects\"\n../gone\n", "ref: refs/heads/loose", id+" refs/heads/ma")
	top := f.TempDir()
	tree, git := filepath.Join(top, "tree"), filepath.Join(top, "git")
	f.Fuzz(func(t *testing.T, pointer, loose, packed string) {
		for name, text := range map[string]string{
			"tree/.git": pointer, "git/commondir": pointer, "git/objects/info/alternates": pointer,
			"git/HEAD": loose, "git/refs/heads/loose": loose, "git/packed-refs": packed,
		} {
			name = filepath.Join(top, name)
			if err := errors.Join(os.MkdirAll(filepath.Dir(name), 0o777), os.WriteFile(name, []byte(text), 0o666)); err != nil {
				t.Fatal(err)
			}
		}
		if dirs, err := gitdir.Find(tree); err == nil && (!filepath.IsAbs(dirs.Own) || !filepath.IsAbs(dirs.Common)) {
			t.Errorf("found %q", dirs)
		}
		if found, missing := gitdir.Alternates(filepath.Join(git, "objects")); len(found)+len(missing) > 0 && !filepath.IsAbs(append(found, missing...)[0]) {
			t.Errorf("the alternates are %q and %q", found, missing)
		}
		checkRefs(t, gitref.Store{GitDir: git, CommonDir: git}, packed != "" && !strings.HasSuffix(packed, "\n"))
	})
}

func checkRefs(t *testing.T, store gitref.Store, isCutShort bool) {
	if head, err := store.Read("HEAD"); err == nil && (!gitref.ValidName(head.Name) || head.ID != "" && !head.ID.IsGit()) {
		t.Errorf("HEAD is %q", head)
	}
	if ref, err := store.Read("refs/heads/main"); err == nil && isCutShort {
		t.Errorf("packed-refs is cut short, and gives %q", ref)
	}
	refs, _ := store.List("refs/heads/")
	for name, id := range refs {
		if !id.IsGit() {
			t.Errorf("%q is at %q", name, id)
		}
	}
}

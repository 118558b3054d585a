package contract

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
	"github.com/scmproj/git-scmproj/internal/sys/files"
)

const (
	storedURL = "server.invalid:shop.git"
	// sandboxMark stands for the sandbox's directory in an archive. Worktrees and Bazaar branches hold absolute paths.
	sandboxMark = "@SANDBOX@"
)

// newUser returns a user whose "ssh" runs git's server in the sandbox. The URLs, and so the cache's
// keys, then hold no path or port.
func newUser(t *testing.T) *testkit.Sandbox {
	t.Helper()
	box := testkit.New(t)
	box.Write("local-ssh", "#!/bin/sh\ncd \"$(dirname \"$0\")/"+testkit.RemoteDir+"\" && eval \"git ${2#git-}\"\n")
	box.Config("protocol.ssh.allow", "always")
	return box.With("SCMPROJ_CACHE="+box.Path("cache"), "GIT_SSH="+box.Path("local-ssh"), "GIT_SSH_VARIANT=simple")
}

// unpack returns a new user who has all that is in the archive, or what the options of tar pick from it.
func unpack(t *testing.T, archive string, options ...string) *testkit.Sandbox {
	t.Helper()
	testkit.Need(t, "tar")
	box := newUser(t)
	archive, err := filepath.Abs(archive)
	box.Check(err)
	box.Must(".", "tar", append([]string{"--no-same-owner", "-xzf", archive}, options...)...)
	replaceInFiles(box, box.Dir, sandboxMark, box.Dir)
	return box
}

// isToBeStored is false for an archive that is there, even under -update.
func isToBeStored(archive string) bool { return *update && !files.Exists(archive) }

// packable returns a copy of the sandbox that names no path of this machine. Of the account it has only our own settings.
func packable(box *testkit.Sandbox) (dir string) {
	dir = box.Path(".packable")
	box.Must(".", "sh", "-ec", `mkdir "$0" && cp -a * "$0" && rm "$0/local-ssh" && find "$0" -name '*.sample' -delete`, dir)
	if settings := ".home/.config/git-scmproj"; box.Exists(settings) {
		box.Must(".", "cp", "-a", "--parents", settings, dir)
	}
	replaceInFiles(box, dir, box.Dir, sandboxMark)
	return dir
}

// pack writes an archive of all that is in dir.
func pack(box *testkit.Sandbox, archive, dir string) {
	archive, err := filepath.Abs(archive)
	box.Check(err)
	box.Must(dir, "tar", "--owner=0", "--group=0", "--numeric-owner", "--hard-dereference", "--sort=name", "-czf", archive, ".")
}

func replaceInFiles(box *testkit.Sandbox, dir, old, with string) {
	box.Check(filepath.WalkDir(dir, func(name string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Type().IsRegular() {
			if text := box.Read(name); strings.Contains(text, old) {
				return os.WriteFile(name, []byte(strings.ReplaceAll(text, old, with)), 0o666)
			}
		}
		return err
	}))
}

// notArchived says why no archive holds a document of stored.txt.
var notArchived = map[string]string{
	"journal entry":       "each step is one",
	"journal header":      "each operation starts with one",
	"patch record":        "it is a commit, which the test of format 1 lists",
	"pull request":        "it is on a forge; package pullrequests has one as it was stored",
	"scmproj-moving.json": "it lasts only while a git directory is being moved",
}

func TestEveryStoredDocumentIsInAnArchive(t *testing.T) {
	t.Parallel()
	box := testkit.New(t)
	testdata, err := filepath.Abs("testdata")
	box.Check(err)
	archives, _ := filepath.Glob(filepath.Join(testdata, "*.tar.gz"))
	var packed strings.Builder
	for _, archive := range archives {
		packed.WriteString(box.Must(".", testkit.Need(t, "gzip"), "--decompress", "--stdout", archive))
	}
	var documents []string
	for line := range strings.Lines(box.Read(filepath.Join(testdata, "stored.txt"))) {
		document, _, _ := strings.Cut(line, ": ")
		documents = append(documents, document)
	}
	for _, document := range sortedSet(documents) {
		// A file's name ends with a NUL in tar's header.
		sign := "/" + document + "\x00"
		if kind, isStep := strings.CutPrefix(document, "journal step "); isStep {
			sign = `{"kind":"` + kind + `"`
		}
		if notArchived[document] == "" && !strings.Contains(packed.String(), sign) {
			t.Errorf("no archive holds %q; store a workspace that has it in a new one, as storedFeatures does", document)
		}
	}
}

package acceptance

import (
	"fmt"
	"path"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

// A sample is a clean file of one kind, in a project of its own. $REMOTE holds the upstream café,
// whose tag v1.0.0 is $PIN.
type sample struct {
	file, text string
	beside     testkit.Files
	// command, if any, turns the file into a project.
	command string
}

const (
	plainProject  = "[component \"café\"]\n  url = $REMOTE/café.git\n"
	importOffline = "import --no-checkout --offline "
	newtProject   = "project.name: shop\nproject.repositories:\n  - lib\nrepository.lib:\n  type: git\n  vers: 1-latest\n  url: $REMOTE/café.git\n"
	masonProject  = "[brick]\n  name = \"shop\"\n  version = \"0.1.0\"\n[dependencies]\n"
)

var samples = map[string]sample{
	"v2":       {file: testkit.ConfigFile, text: plainProject},
	"v1":       {file: testkit.ConfigFile, text: "[PROJECT]\nVCS = git\n[component \"café\"]\nBRANCHES = main\n  [[main]]\n  BRANCH_URL = $REMOTE/{COMPONENT}.git\n"},
	"snapshot": {file: testkit.SnapshotFile, text: "café = $PIN\n", beside: testkit.Files{testkit.ConfigFile: plainProject}},
	"local":    {file: testkit.LocalFile, text: "[component \"café\"]\n  path = ici\n", beside: testkit.Files{testkit.ConfigFile: plainProject}},

	"gitmodules": {file: "old.gitmodules", command: importOffline + "old.gitmodules", text: "[submodule \"café\"]\n  path = lib\n  url = $REMOTE/café.git\n"},
	"west":       {file: "west.yml", command: importOffline + "west.yml", text: "manifest:\n  projects:\n    - name: café\n      url: $REMOTE/café.git\n      revision: $PIN\n"},
	"vcstool":    {file: "all.repos", command: importOffline + "all.repos", text: "repositories:\n  lib:\n    type: git\n    url: $REMOTE/café.git\n    version: main\n"},
	"repo": {
		file: "default.xml", command: importOffline + "default.xml",
		text: "<manifest>\n  <remote name=\"r\" fetch=\"$REMOTE\"/>\n  <project name=\"café.git\" remote=\"r\" revision=\"main\"/>\n</manifest>\n",
	},

	"newt":       {file: "project.yml", command: "resolve", text: newtProject},
	"newt state": {file: "project.state", command: "resolve", text: "lib,1.0.0\n", beside: testkit.Files{"project.yml": newtProject}},
	"ryppl": {
		file: ".ryppl/METADATA", command: "resolve --registry $REMOTE/{COMPONENT}.git",
		text: "Name: shop\nAuthor: José\nRequires-Dist: lib\n  (<=1.0)\n",
	},
	"mason": {file: "Mason.toml", command: "resolve", text: masonProject + "  lib = { git = \"$REMOTE/café.git\", rev = \"$PIN\" }\n"},
	"brick": {
		file: "registry/Bricks/lib/1.0.0.toml", command: "resolve --registry ./registry",
		text:   "[brick]\n  name = \"lib\"\n  version = \"1.0.0\"\n  source = \"$REMOTE/café.git\"\n",
		beside: testkit.Files{"Mason.toml": masonProject + "lib = \"1.0.0\"\n"},
	},
}

// A habit is a way in which people and editors save a file. One with a cause may be refused, naming that.
type habit struct {
	save  func(text string) (string, error)
	cause string
}

func replacing(old, with string) func(string) (string, error) {
	return func(text string) (string, error) { return strings.ReplaceAll(text, old, with), nil }
}

var habits = map[string]habit{
	"BOM":              {save: unicode.UTF8BOM.NewEncoder().String},
	"CRLF":             {save: replacing("\n", "\r\n")},
	"trailing spaces":  {save: replacing("\n", " \t\n")},
	"no final newline": {save: func(text string) (string, error) { return strings.TrimSuffix(text, "\n"), nil }},
	"tabs":             {save: replacing("  ", "\t"), cause: "tab"},
	"PowerShell":       {save: unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String, cause: "UTF-16"},
	"Windows-1252":     {save: charmap.Windows1252.NewEncoder().String, cause: "UTF-8"},
}

// Each kind of file, however it was saved, gives the project of the clean file or a message with the cause.
func TestFilesAsPeopleSaveThem(t *testing.T) {
	t.Parallel()
	remotes := testkit.New(t)
	var pin string
	for _, name := range []string{"café", "lib"} {
		versions := testkit.Files{"repository.yml": "repo.name: lib\nrepo.versions:\n  1.0.0: v1.0.0\n  1.1.0: v1.1.0\n  1-latest: 1.1.0\n"}
		pin = remotes.EmptyUpstream(name).Import(testkit.Commit{Files: versions, Tags: []string{"v1.0.0"}}, testkit.Commit{Tags: []string{"v1.1.0"}})[0]
	}
	expand := strings.NewReplacer("$REMOTE", remotes.Path(testkit.RemoteDir), "$PIN", pin).Replace

	for name, s := range samples {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			clean := s.read(t, expand(s.text), expand).Expect(0).Says(`"url"`)
			for how, h := range habits {
				text, err := h.save(expand(s.text))
				remotes.For(t).Check(err)
				if got := s.read(t, text, expand); got.Code != 0 && h.cause != "" {
					got.Expect(1).Says(path.Base(s.file)+":", h.cause)
				} else if got.Stdout != clean.Stdout {
					t.Errorf("saved with %s:\n%s\nbut clean:\n%s", how, got, clean)
				}
			}
		})
	}
}

// read returns the list of the project that text gives, or the failure on the way to it.
func (s sample) read(t *testing.T, text string, expand func(string) string) testkit.Result {
	box := testkit.New(t)
	for name, text := range s.beside {
		box.Write(path.Join(workspaceDir, name), expand(text))
	}
	box.Write(path.Join(workspaceDir, s.file), text)
	if s.command != "" {
		args := strings.Fields(s.command)
		for i := range args {
			args[i] = expand(args[i])
		}
		if result := box.Scmproj(workspaceDir, args...); result.Code != 0 {
			return result
		}
	}
	result := box.Scmproj(workspaceDir, "list", "--json")
	result.Stdout = strings.ReplaceAll(result.Stdout, fmt.Sprintf("%q", box.Path(workspaceDir)), `"."`)
	return result
}

package manifest_test

import (
	"bytes"
	"errors"
	"maps"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/deps/manifest"
	"github.com/scmproj/git-scmproj/internal/deps/manifest/mason"
	"github.com/scmproj/git-scmproj/internal/deps/manifest/newt"
	"github.com/scmproj/git-scmproj/internal/deps/manifest/projectcfg"
	"github.com/scmproj/git-scmproj/internal/deps/manifest/ryppl"
	"github.com/scmproj/git-scmproj/internal/deps/version"
)

// FuzzEdit reads a text as each kind of manifest, and as newt's other files. An error must name the file, and an
// edit must change nothing when it is repeated.
func FuzzEdit(f *testing.F) {
	const descriptor = "\n  type: git\n  vers: 1-latest # for now\n  url: https://me:secret@example.com/r\n"
	for _, seed := range []string{
		"project.name: p\n$import: [more]\nproject.repositories: [a, b]\nproject.repositories.ignored: ~x.*\nrepository.a:" + descriptor + "\nrepository.b:" + descriptor,
		"project.repositories:\n  - a\nrepository.a: &a {type: github, vers: 1.0.0, user: u, repo: r}\nrepository.b: {<<: *a, repo: b}\n",
		"repository.a: &a" + descriptor + "repository.b: *a\n",
		"pkg.name: p\nrepository.a:" + descriptor,
		"repo.name: r\nrepo.versions:\n  1.0.0: one\n  1-latest: 1.0.0\nrepo.deps:\n  a: {type: git, url: u, vers: {one: 0-dev}}\n  b: {type: local, path: p}\n",
		"repo.name: r\nrepo.versions:\n  1.0.0:\n    one\n",
		"repo.name: r\nrepo.versions:\n  {1.0.0: one}\n",
		"repo.name: r\nrepo.versions: ~\n",
		"repo.name: \"r\u2028\u2028\"\nrepo.versions:\n",
		"repo.name: r\r\r\nrepo.versions:\r\r\n",
		"a,1.0.0\r\nb, 0-dev",
		"Name: p\nRequires-Dist: a (>=1.0,\n  <2); os.name == 'nt'\nRequires-Dist: b:1.0-2.0\n\nText.\n",
		"Name: p\n\nRequires-Dist: a\n  Requires-Dist: b\n",
		"[brick]\nname = 'p'\nchplVersion = '1..2'\n[dependencies]\na = '1.0.0' # old\nb = { git = 'u', branch = 'c' }\n[dependencies.c]\ngit = 'u'\n",
		"[component \"a\"]\nversion = ^1.2\nurl = ../a\n[component \"b\"]\nversion = main-commit\n",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, kind := range []manifest.Kind{newt.Kind{}, ryppl.Kind{}, mason.Kind{}, projectcfg.Kind{}} {
			checkEdits(t, kind, []byte(text))
		}
		checkIndex(t, []byte(text))
		_, err := newt.Package{File: "f", Dir: "p", Data: []byte(text), Import: importsOne}.Declared(func(string) bool { return true })
		checkNamesFile(t, err)
		state, err := newt.ParseState("f", []byte(text))
		if checkNamesFile(t, err); err == nil && !strings.ContainsAny(strings.ReplaceAll(text, "\r\n", ""), "\r\ufeff") {
			if again, err := newt.ParseState("f", state.Bytes()); !maps.Equal(again, state) {
				t.Fatalf("%q reads back as %q, %v", state, again, err)
			}
		}
	})
}

func importsOne(string) (string, []byte, error) {
	return "f.more", []byte("project.repositories: [c]\nrepository.c: {type: git, vers: 1.0.0, url: u}\n"), nil
}

func checkNamesFile(t *testing.T, err error) {
	t.Helper()
	if err != nil && !errors.Is(err, manifest.ErrForeign) && !strings.HasPrefix(err.Error(), "f:") && !strings.HasPrefix(err.Error(), "f.more:") {
		t.Fatalf("no file in: %v", err)
	}
}

func checkEdits(t *testing.T, kind manifest.Kind, data []byte) {
	before, err := manifest.Parse(kind, "f", data, importsOne)
	if checkNamesFile(t, err); err != nil {
		return
	}
	ask, _ := kind.ParseAsk("7.8.9")
	for _, r := range []manifest.Requirement{{Name: "a", Ask: ask}, {Name: "a", Ask: ask, URL: "../u"}, {Name: "new", Ask: ask, URL: "../u"}} {
		_, _ = kind.Drop("f", data, r.Name)
		once, err := kind.Require("f", data, r)
		if err != nil {
			continue
		}
		// The resolver refuses an edit that fails one of these tests.
		after, err := manifest.Parse(kind, "f", once, importsOne)
		if err != nil || !before.DiffersOnlyIn(after, r.Name) {
			continue
		}
		if _, ok := after.Find(r.Name); !ok {
			continue
		}
		if twice, err := kind.Require("f", once, r); err == nil && !bytes.Equal(once, twice) {
			t.Fatalf("%s: the same edit turned %q into %q", kind.Path(), once, twice)
		}
	}
}

func checkIndex(t *testing.T, data []byte) {
	index, err := newt.ParseIndex("f", data)
	if checkNamesFile(t, err); err != nil {
		return
	}
	_, err = index.Follow("1-latest")
	checkNamesFile(t, err)
	_, err = index.Like("one")
	checkNamesFile(t, err)
	if _, err := newt.ParseIndex("f", index.Without(func(name string) bool { return name == "a" })); err != nil {
		t.Fatalf("without a: %v", err)
	}
	v, _ := version.Parse("7.8.9")
	if _, isListed := index.Find(v); isListed {
		return
	}
	edited, err := newt.AddRelease("f", data, newt.Release{Version: v, Ref: "v7.8.9"})
	if checkNamesFile(t, err); err != nil {
		return
	}
	longer, err := newt.ParseIndex("f", edited)
	if err != nil || len(longer.Releases) != len(index.Releases)+1 {
		t.Fatalf("a release was not added in %q: %v", edited, err)
	}
}

package live

import (
	"maps"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/convert/formats"
	"github.com/scmproj/git-scmproj/internal/text/lookup"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/meta"
)

const (
	firstID  = "0123456789abcdef0123456789abcdef01234567"
	secondID = "fedcba9876543210fedcba9876543210fedcba98"
)

// readingOf reads a manifest that may include the file "more". It returns nil for one that a command would refuse.
func readingOf(format formats.Format, text, more string) *reading {
	r := newReading(manifest{format: format, file: "m", repoPath: "."}, workspace.Files{}, func(file string) string { return file })
	r.own["m"], r.own["more"] = ownFile{data: []byte(text)}, ownFile{data: []byte(more)}
	input, _ := r.input(r.ownTree(nil))
	input.Open = func(convert.Entry) (convert.Tree, error) { return nil, nil }
	read, err := format.Read(input)
	if err != nil || convert.Check(read.Entries...) != nil {
		return nil
	}
	r.entries = lookup.First(read.Entries, func(e convert.Entry) string { return e.Name })
	return r
}

// FuzzRewrite holds the changes that this package makes in others' files to changing just what was asked. The second
// text also stands for the pathspecs of submodule.active.
func FuzzRewrite(f *testing.F) {
	for _, seed := range [][2]string{
		{"manifest:\n  self: {import: more}\n  projects:\n    # was ID2\n    - {name: a, url: u, revision: ID1}\n", "manifest: {projects: [{name: b, url: u, revision: 'ID2'}]}"},
		{"manifest:\n  defaults: {revision: ID1}\n  projects: [{name: a, url: u}, {name: b, url: u}, {name: c, url: u, revision: ID1}]\n"},
		{"repositories:\r\n  a: {type: git, url: u, version: &v ID1}\r\n  b: {type: git, url: u, version: *v}\r\n  c: {type: git, url: u, version: " + strings.ToUpper(secondID) + "}"},
		{"repositories: {a: {type: git, url: u, version: 0123456789ABCDEF0123456789abcdef01234567}}"},
		{"<manifest><remote name='r' fetch='/u'/><project name='a' remote='r' upstream='ID1' revision='ID1'/><include name='more'/></manifest>", "<manifest><extend-project name='a' revision='ID2'/></manifest>"},
		{"[submodule \"a\"]\npath = a\nurl = ../a\n[submodule \"b\"]\npath = b\nurl = ../b\n", "[submodule \"a\"]\npath = b\nurl = ../c\nshallow\n"},
		{"", "libs/*\n:(exclude)libs/[a-m]*\n:!:/docs\n:^"},
	} {
		ids := strings.NewReplacer("ID1", firstID, "ID2", secondID)
		f.Add(ids.Replace(seed[0]), ids.Replace(seed[1]))
	}
	f.Fuzz(func(t *testing.T, text, more string) {
		checkPathspecs(t, strings.Split(more, "\n"))
		switch format, err := formats.Detect(convert.File{Name: "m", Data: []byte(text)}); {
		case err != nil:
		case format == formats.Gitmodules:
			checkCarry(t, text, more)
		default:
			if r := readingOf(format, text, more); r != nil {
				checkRewrite(t, r)
			}
		}
	})
}

// checkPathspecs adds one more to any others. An exclusion has the last word, wherever it stands.
func checkPathspecs(t *testing.T, pathspecs []string) {
	const name = "libs/net"
	if matchesPathspecs(append([]string{":!libs"}, pathspecs...), name) {
		t.Error("an excluded submodule is active")
	}
	if matchesPathspecs(pathspecs, name) && !matchesPathspecs(append(pathspecs, ":/libs/n*"), name) {
		t.Error("naming an active submodule makes it inactive")
	}
}

// checkRewrite moves each pin by itself. Only one that is shared, or not written out in full, may be refused.
func checkRewrite(t *testing.T, r *reading) {
	was, _ := r.Read(t.Context())
	for name, pin := range was {
		if !pin.IsGit() {
			continue
		}
		wanted := maps.Clone(was)
		wanted[name] = vcs.Revision(strings.Repeat("c", len(pin)))
		rewrites, err := r.Rewrite(&workspace.Project{Pins: was}, wanted)
		texts := map[string]string{"m": string(r.own["m"].data), "more": string(r.own["more"].data)}
		isWrittenOnce := strings.Count(strings.ToLower(texts["m"]+"\n"+texts["more"]), string(pin)) == 1 && !strings.ContainsAny(texts["m"]+texts["more"], `\&`)
		if err != nil && isWrittenOnce && r.sharing()[pin] == 1 && !r.entries[name].OnlyHoldsManifest {
			t.Fatalf("%s: %v", name, err)
		}
		if err != nil || len(rewrites) == 0 {
			continue
		}
		old, changed := texts[rewrites[0].Path], string(rewrites[0].New)
		if len(rewrites) > 1 || len(old) != len(changed) || countDiffering(old, changed) > len(pin) {
			t.Fatalf("%s: more than one id changed: %q", name, changed)
		}
		texts[rewrites[0].Path] = changed
		again := readingOf(r.format, texts["m"], texts["more"])
		if again == nil {
			t.Fatalf("%s: this cannot be read: %q", name, changed)
		}
		if got, _ := again.Read(t.Context()); !maps.Equal(got, wanted) {
			t.Fatalf("%s: got %v, want %v", name, got, wanted)
		}
	}
}

func countDiffering(a, b string) (count int) {
	for i := range len(a) {
		if a[i] != b[i] {
			count++
		}
	}
	return count
}

// checkCarry takes a project.cfg through two versions of .gitmodules. It must then list the second one's submodules.
func checkCarry(t *testing.T, first, second string) {
	var was vcs.SubmoduleList
	var config []byte
	for _, text := range []string{first, second} {
		now := vcs.SubmoduleList{Text: []byte(text), Paths: []string{"a", "b"}}
		var err error
		if config, err = (Others{}).CarrySubmodules(was, now, config); err != nil {
			return
		}
		editor, err := meta.Edit(meta.ConfigPath, config)
		if err != nil {
			t.Fatalf("%v in:\n%s", err, config)
		}
		components, _ := componentsIn(now)
		for name, c := range components {
			if url := editor.Get(meta.ComponentSection(name), "url"); url != c.URL || len(editor.Sections()) != len(components) {
				t.Fatalf("want %v in:\n%s", components, config)
			}
		}
		was = now
	}
}

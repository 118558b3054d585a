package reimport

import (
	"fmt"
	"maps"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/meta"
	"github.com/scmproj/git-scmproj/snapshot"
)

func id(digit string) snapshot.Revision { return snapshot.Revision(strings.Repeat(digit, 40)) }

// entries reads "NAME PATH REVISION" triples; a REVISION of one digit is a commit id.
func entries(specs ...string) []convert.Entry {
	var list []convert.Entry
	for _, spec := range specs {
		words := strings.Fields(spec)
		entry := convert.NewEntry(words[0], words[1], meta.Position{File: "m", Line: 1})
		entry.URL = "https://example.com/" + words[1]
		if entry.SetRevision(words[2]); len(words[2]) == 1 {
			entry.SetRevision(string(id(words[2])))
		}
		list = append(list, entry)
	}
	return list
}

// A project is meta files that a test imports into and edits.
type project struct {
	*testing.T
	Result
	force bool
}

func (p *project) bring(source string, specs ...string) {
	p.Helper()
	var err error
	if p.Result, err = Merge(Request{Config: p.Config, Pins: p.Pins, Source: source, Entries: entries(specs...), Force: p.force}); err != nil {
		p.Fatal(err)
	}
}

func (p *project) edit(old, replacement string) {
	p.Helper()
	if !strings.Contains(string(p.Config), old) {
		p.Fatalf("no %q in:\n%s", old, p.Config)
	}
	p.Config = []byte(strings.Replace(string(p.Config), old, replacement, 1))
}

// expect compares the components, as entries would take them, and the summary of the last import.
func (p *project) expect(components, summary string) {
	p.Helper()
	loaded, err := load(p.Config)
	if err != nil || len(loaded.Warnings) > 0 {
		p.Fatalf("%v, %v in:\n%s", err, loaded, p.Config)
	}
	var specs, kept []string
	for _, c := range loaded.Components {
		pin := string(p.Pins[c.Name])
		specs = append(specs, c.Name+" "+c.Path+" "+c.Branch+pin[:min(1, len(pin))])
	}
	for _, k := range p.Kept {
		kept = append(kept, k.Component)
	}
	if got := strings.Join(specs, ", "); got != components {
		p.Errorf("components: got %q, want %q", got, components)
	}
	if got := fmt.Sprint("+", p.Added, " ~", p.Updated, " -", p.Removed, " tip", p.Retargeted, " kept", kept); got != summary {
		p.Errorf("got %s, want %s", got, summary)
	}
}

func TestTheSameManifestAgainChangesNoByte(t *testing.T) {
	p := &project{T: t}
	p.Config = []byte("\ufeff# ours\r\n[project]\r\nname=shop")
	p.bring("m", "a a main", "Big/B#1 b 1", "big/b#1 c 2")
	p.expect("a a main, Big/B#1 b 1, big/b#1 c 2", "+[a Big/B#1 big/b#1] ~[] -[] tip[] kept[]")
	before := p.Result
	p.bring("m", "a a main", "Big/B#1 b 1", "big/b#1 c 2")
	text := string(p.Config)
	if text != string(before.Config) || !maps.Equal(p.Pins, before.Pins) {
		t.Errorf("changed from:\n%s\nto:\n%s", before.Config, text)
	}
	if !strings.HasPrefix(text, "\ufeff# ours\r\n[project]\r\nname=shop\r\n") || strings.Count(text, "\n") != strings.Count(text, "\r\n") {
		t.Errorf("the file's own bytes and line ends were not kept: %q", text)
	}
}

func TestTheManifestsChangesComeAndTheUsersStay(t *testing.T) {
	p := &project{T: t}
	p.bring("m", "a a v1", "b b 1", "c c v1", "d d v1", "gone gone 1", "edited edited v1")
	p.edit("path = a\n", "# ours\npath = mine/a\nowner = me\n")
	p.edit("example.com/c\nbranch = v1", "example.com/c\nbranch = fix")
	p.edit("path = edited\n", "path = edited\nsubsets = x\n")
	p.edit("[component \"d\"]\npath = d\nurl = https://example.com/d\nbranch = v1\n", "[component \"own\"]\nurl = ../own\n")

	next := []string{"a a v2", "b b 2", "c c v2", "d d v2", "new new 3"}
	p.bring("m", next...)
	p.expect("a mine/a v2, b b 2, c c fix, own own , edited edited v1, new new 3", "+[new] ~[a b] -[gone] tip[a] kept[edited c d]")
	if text := string(p.Config); !strings.Contains(text, "# ours\npath = mine/a\nowner = me\n") || strings.Count(text, "# Checksums") != 1 {
		t.Errorf("got:\n%s", text)
	}

	p.force = true
	p.bring("m", next...)
	p.expect("a a v2, b b 2, c c v2, own own , edited edited v1, new new 3, d d v2", "+[d] ~[a c] -[] tip[c] kept[]")
}

func TestPins(t *testing.T) {
	p := &project{T: t}
	p.bring("m", "steady a main", "retagged b v1", "pinned c main", "moved d 1", "both e 1", "freed f 1")
	for _, name := range []string{"steady", "retagged", "pinned", "moved", "both"} {
		p.Pins[name] = id("9")
	}
	p.bring("m", "steady a main", "retagged b v2", "pinned c 2", "moved d 1", "both e 2", "freed f main")
	p.expect("steady a main9, retagged b v2, pinned c 2, moved d 9, both e 9, freed f main",
		"+[] ~[retagged pinned freed] -[] tip[retagged freed] kept[both]")
}

func TestEachManifestRemovesOnlyItsOwn(t *testing.T) {
	p := &project{T: t}
	p.bring("one", "a a v1", "shared s v1")
	p.edit("path = s\n", "path = mine\n")
	p.bring("two", "b b v1", "shared s v2")
	p.expect("a a v1, shared mine v2, b b v1", "+[b] ~[shared] -[] tip[shared] kept[]")
	p.bring("one", "c c v1")
	p.expect("shared mine v2, b b v1, c c v1", "+[c] ~[] -[a] tip[] kept[]")
}

func TestAComponentIsKnownByItsPathToo(t *testing.T) {
	p := &project{T: t}
	p.Config = []byte("[component \"ours\"]\npath = a\nurl = https://example.com/a\ndepth = 1\n")
	p.bring("m", "theirs a v1", "old b v1")
	p.expect("ours a v1, old b v1", "+[old] ~[ours] -[] tip[ours] kept[]")
	p.bring("m", "theirs a v2", "renamed b v1")
	p.expect("ours a v2, renamed b v1", "+[renamed] ~[ours] -[old] tip[ours] kept[]")
	if !strings.Contains(string(p.Config), "depth = 1") {
		t.Errorf("the user's depth is gone:\n%s", p.Config)
	}
}

func TestRefusals(t *testing.T) {
	for config, want := range map[string]string{
		"[COMPONENTS]\nRELPATH = {COMPONENT}\n":     "git scmproj migrate",
		"[component \"A\"]\nurl = ../a\npath = A\n": `the path "a" differs from "A"`,
	} {
		if _, err := Merge(Request{Config: []byte(config), Source: "m", Entries: entries("a a v1")}); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%q: got %v, want %s", config, err, want)
		}
	}
}

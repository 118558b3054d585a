package ryppl

import (
	"os"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/deps/manifest"
	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

func summary(t *testing.T, data []byte) string {
	t.Helper()
	m, err := Kind{}.Parse("METADATA", data)
	if err != nil {
		return err.Error()
	}
	words := []string{m.Name + "@" + m.Version}
	for _, r := range m.Requirements {
		words = append(words, r.Name+"@"+r.Text)
	}
	return strings.Join(words, " ")
}

func TestParse(t *testing.T) {
	for text, want := range map[string]string{
		"Requires-Dist: libX (>=1.0,!=3.0,<=3.1)\nRequires-Dist: libC\n":                      "@ libX@>=1.0,!=3.0,<=3.1 libC@",
		"  Requires-Dist: libX:2.0-2.5,3.0\n  Requires-Dist: libC":                            "@ libX@2.0-2.5,3.0 libC@",
		"\ufeffname: a \r\nREQUIRES-DIST:\tlibX\r\n\t(>=1.0,\r\n  <2)\r\n":                    "a@ libX@>=1.0, <2",
		"Requires-Dist: win (1.0); sys.platform == 'win32'\n":                                 "@ win@1.0",
		"Name: a\n\nRequires-Dist: libX>=2\n\nFree text.\nName: b\n  Requires-Dist: quoted\n": "a@ libX@>=2",
		"Description: use\n   Requires-Dist: this\n":                                          "@",
		"Name: a\nRequires-Dist libX\n":                                                       `METADATA:2: "Requires-Dist libX" is not a header`,
		"Name: a\nRequires-Dist: libX (>=one)\n":                                              "METADATA:2: cannot read the constraint",
		"Requires-Dist: ../x\n":                                                               "METADATA:1: the name",
		"\xff\xfeN\x00a\x00":                                                                  "METADATA:1: the file is in UTF-16",
	} {
		if got := summary(t, []byte(text)); got != want && (!strings.HasPrefix(want, "METADATA") || !strings.HasPrefix(got, want)) {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestCorpus(t *testing.T) {
	for name, want := range map[string]string{
		"boost-core": "boost-core@1.41.0 boost-config@",
		"boost-bcp":  "boost-bcp@1.44.0.dev0 boost-cmake@ boost-exception@ boost-detail@ boost-conversion@ boost-filesystem@ boost-regex@ boost-core@ boost-smart_ptr@",
	} {
		data, err := os.ReadFile(testkit.Corpus(t, "ryppl", name, "METADATA"))
		if got := summary(t, data); err != nil || got != want {
			t.Errorf("got %s, %v", got, err)
		}
	}
}

func TestEdits(t *testing.T) {
	const before = "Name: a\r\nRequires-Dist: libX\r\n (1.0); os.name == 'nt'\r\nDescription: b\r\n  |c"
	require := func(name, text string) []byte {
		data, err := Kind{}.Require("METADATA", []byte(before), manifest.Requirement{Name: name, Ask: manifest.Ask{Text: text}})
		if err != nil {
			t.Fatal(err)
		}
		return data
	}
	if got := string(require("libX", ">=2")); got != "Name: a\r\nRequires-Dist: libX (>=2); os.name == 'nt'\r\nDescription: b\r\n  |c" {
		t.Errorf("got %q", got)
	}
	added := require("libY", "2.0-2.5")
	if string(added) != strings.Replace(before, "Desc", "Requires-Dist: libY:2.0-2.5\r\nDesc", 1) {
		t.Errorf("got %q", added)
	}
	if got, err := (Kind{}).Drop("METADATA", added, "LIBY"); string(got) != before {
		t.Errorf("got %q, %v", got, err)
	}
}

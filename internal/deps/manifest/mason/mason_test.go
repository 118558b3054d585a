package mason

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/deps/manifest"
	"github.com/scmproj/git-scmproj/internal/deps/version"
	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

const project = `# mine
[brick]
name="app"
authors = [
  "A <a@example.com>",
]

[dependencies]
  Log = '0.1.0'  # old
  Net = { git = "https://example.com/net", branch = "next" }

[dependencies.Db]
git = "https://example.com/db"

[system]
arrow = "19.0.1"
`

func TestCorpus(t *testing.T) {
	files, _ := filepath.Glob(filepath.Join(testkit.Corpus(t, "mason"), "Bricks", "*", "*.toml"))
	if len(files) != 32 {
		t.Fatalf("%d entries", len(files))
	}
	for _, file := range files {
		data, _ := os.ReadFile(file)
		b, err := ParseBrick(file, data)
		if err != nil || !strings.HasSuffix(filepath.ToSlash(file), "/"+b.Name+"/"+b.Version+".toml") || b.Source == "" || b.Compiler.Text == "" {
			t.Errorf("%s: %+v, %v", file, b, err)
		}
	}
}

func TestDependencies(t *testing.T) {
	b, err := ParseBrick("Mason.toml", []byte("\ufeff"+strings.ReplaceAll(project, "\n", "\r\n")))
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, r := range b.Requirements {
		got = append(got, r.At.String(), r.Name, r.Text, r.URL)
	}
	if want := "Mason.toml:9 Log 0.1.0  Mason.toml:10 Net next-commit https://example.com/net Mason.toml:12 Db HEAD-commit https://example.com/db"; strings.Join(got, " ") != want {
		t.Errorf("got %v", got)
	}
}

func TestErrorsNameTheLine(t *testing.T) {
	for _, text := range []string{
		"[dependencies]\n\nLog = 0.1.0\n",
		"[dependencies]\n\nLog = \"^1\"\n",
		"[dependencies]\n\nLog = { rev = \"x\" }\n",
		"[dependencies]\nLog = \"1.0.0\"\nLog = \"2.0.0\"\n",
		"[brick]\n\nversion = 1.0\n",
		"[brick]\n\nchplVersion = \"2..\"\n",
		"[brick]\n\nsource = \"ext::sh\"\n",
	} {
		if _, err := ParseBrick("f", []byte(text)); err == nil || !strings.HasPrefix(err.Error(), "f:3: ") {
			t.Errorf("%q: %v", text, err)
		}
	}
}

func TestPastedCharactersAreNamed(t *testing.T) {
	for text, want := range map[string]string{"Log\u00a0= '1.0.0'": "no-break space", "Log = “1.0.0”": "curly quotes"} {
		if _, err := ParseBrick("f", []byte("[dependencies]\n"+text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v", text, err)
		}
	}
}

func TestCompilerRanges(t *testing.T) {
	chpl, _ := version.Parse("1.20.0")
	for text, want := range map[string]bool{"": true, "1.19": true, "1.21.0": false, "1.16.0..1.20.0": true, "1.16.0..1.18.0": false} {
		if c, err := parseCompiler(text); err != nil || c.Allows(chpl) != want {
			t.Errorf("%q: want %v, got %v", text, want, err)
		}
	}
}

func TestEditsKeepOtherBytes(t *testing.T) {
	ask, _ := Kind{}.ParseAsk("0.2.0")
	for _, c := range []struct{ before, name, want string }{
		{project, "Log", strings.Replace(project, "'0.1.0'", `"0.2.0"`, 1)},
		{project, "a.b", strings.Replace(project, "}\n", "}\n  \"a.b\" = \"0.2.0\"\n", 1)},
		{"[brick]\r\nname = 'a'", "Log", "[brick]\r\nname = 'a'\r\n\r\n[dependencies]\r\nLog = \"0.2.0\""},
	} {
		if got, err := (Kind{}).Require("f", []byte(c.before), manifest.Requirement{Name: c.name, Ask: ask}); string(got) != c.want {
			t.Errorf("got %q, %v", got, err)
		}
	}
	for name, line := range map[string]string{"Log": "  Log = '0.1.0'  # old\n", "Db": "[dependencies.Db]\ngit = \"https://example.com/db\"\n"} {
		if got, err := (Kind{}).Drop("f", []byte(project), name); string(got) != strings.Replace(project, line, "", 1) {
			t.Errorf("got %q, %v", got, err)
		}
	}
}

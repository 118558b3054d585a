package inifile_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/go-ini/ini"
	"pgregory.net/rapid"

	"github.com/scmproj/git-scmproj/internal/text/inifile"
	"github.com/scmproj/git-scmproj/internal/text/textfile"
)

// sharedSyntax draws a file that means the same to us and to go-ini. The rest is in
// TestWhereTheSyntaxIsNotThatOfGoINI.
func sharedSyntax(t *rapid.T, dialect inifile.Dialect) string {
	draw := func(pattern string) string { return rapid.StringMatching(pattern).Draw(t, pattern) }
	plain, comment := `([a-cé/%=:\\\[][a-cé/%=:\\\] '"]{0,8}(x#y|x;y)?)?`, `( +#[a-c "=]{0,4}| +;[a-c "=]{0,4})?`
	if dialect == inifile.ConfigObj {
		plain, comment = `([a-cé/%=:\\\[][a-cé/%=:\\\] '"]{0,8})?`, `( *#[a-c ;"=]{0,4})?`
	}
	settings := []string{
		`= *[a-c]` + plain + comment, `=[ \t]*` + plain, `= *"[a-c ']{0,5}"` + comment, `= *'[a-c "]{0,5}'` + comment,
		`= *"""[a-c #;'\[=\n]{0,9}"""( *[#;][a-c ]{0,4})?`,
	}
	var text strings.Builder
	for range rapid.IntRange(1, 30).Draw(t, "sections") {
		text.WriteString(draw(`([ \t]*([#;][a-c =\[]{0,5})?\n){0,2}[ \t]*\[[a-c]{1,3}( "[a-c.é]( ?[a-c])?")?\]( *#[a-c ]{0,4})?\n`))
		for i := range rapid.IntRange(0, 9).Draw(t, "settings") {
			key := fmt.Sprint(draw(`([ \t]*([#;][a-c =]{0,5})?\n)?[ \t]*[a-cA-C][a-c_.-]{0,3}`), i, draw(`[ \t]*`))
			text.WriteString(key + draw(rapid.SampledFrom(settings).Draw(t, "form")) + "\n")
		}
	}
	saved := draw("\ufeff?") + strings.TrimSuffix(text.String(), draw(`\n?`))
	return strings.ReplaceAll(saved, "\n", draw(`\r?\n`))
}

func TestAFileReadsAsInGoINI(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		dialect := rapid.SampledFrom([]inifile.Dialect{inifile.INI, inifile.ConfigObj}).Draw(t, "dialect")
		text := sharedSyntax(t, dialect)
		theirs, err := ini.LoadSources(ini.LoadOptions{
			AllowNonUniqueSections: true, IgnoreContinuation: true, KeyValueDelimiters: "=", SpaceBeforeInlineComment: dialect == inifile.INI,
		}, []byte(text))
		if err != nil {
			t.Fatalf("go-ini: %v in %q", err, text)
		}
		var want []string
		for _, section := range theirs.Sections()[1:] {
			want = append(want, "["+section.Name()+"]")
			for _, key := range section.Keys() {
				want = append(want, key.Name(), strings.ReplaceAll(key.Value(), "\r\n", "\n"))
			}
		}
		ours, err := inifile.Parse("f", []byte(text), dialect)
		if got := contents(ours); err != nil || !slices.Equal(got, want) || string(ours.Bytes()) != text {
			t.Fatalf("%q\nreads as %q, %v\ngo-ini has %q", text, got, err, want)
		}
	})
}

func contents(file *inifile.File) (words []string) {
	for _, section := range file.Sections {
		words = append(words, section.Title())
		for _, entry := range section.Entries {
			words = append(words, entry.Key, entry.Value)
		}
	}
	return words
}

func TestAListSplitsAsInGoINI(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		separator := rapid.SampledFrom([]string{",", ", ", " , ", " "}).Draw(t, "separator")
		list := strings.Join(rapid.SliceOf(rapid.StringMatching(`[a-cé/][a-c/.:#'"]{0,4}`)).Draw(t, "items"), separator)
		key := ini.Empty().Section("").Key("list")
		key.SetValue(list)
		delimiter := " "
		if strings.Contains(separator, ",") {
			delimiter = ","
		}
		if got, want := inifile.SplitList(list), key.Strings(delimiter); !slices.Equal(got, want) {
			t.Fatalf("%q splits into %q; go-ini has %q", list, got, want)
		}
	})
}

func TestWhereTheSyntaxIsNotThatOfGoINI(t *testing.T) {
	for written, want := range map[string]string{
		`"a #b" # c`:         "a #b",
		"a\t# b":             "a",
		"a ;b #c":            "a",
		"# only a comment":   "",
		"`a` b":              "`a` b",
		"`a":                 "`a",
		"`a\"\"\"b\"":        "`a\"\"\"b\"",
		`dir\`:               `dir\`,
		"%(next)s":           "%(next)s",
		"'''a\n\"\"\"b\"'''": "a\n\"\"\"b\"",
		`"""a""" # """b"""`:  "a",
		"\"\"\"a\r\nb\"\"\"": "a\nb",
		"\"\"\"a\n0=b\"\"\"": "a\n0=b",
		"'''\n[b]\nk = v'''": "\n[b]\nk = v",
		`'a' and 'b' ; why`:  `'a' and 'b'`,
	} {
		file, err := inifile.Parse("f", []byte("[a]\nk = "+written+"\nnext = 1\n"), inifile.INI)
		if got := contents(file); err != nil || !slices.Equal(got, []string{"[a]", "k", want, "next", "1"}) {
			t.Errorf("%q reads as %q, %v; want the value %q", written, got, err, want)
		}
	}
}

func TestAValueMayFillTheFileWithLines(t *testing.T) {
	want := strings.Repeat("a line\n", textfile.MaxSize/8)
	file, err := inifile.Parse("f", []byte("[a]\nk = \"\"\""+want+`"""`), inifile.INI)
	if err != nil || file.Sections[0].Entries[0].Value != want {
		t.Fatalf("the value is not whole: %v", err)
	}
}

func TestTheValuesAboveAnErrorAreRead(t *testing.T) {
	file, err := inifile.Parse("project.cfg", []byte("[project]\nformat = '3'\nname = \"shop\n"), inifile.INI)
	if got := contents(file); !slices.Equal(got, []string{"[project]", "format", "3"}) {
		t.Errorf("read %q", got)
	}
	if err == nil || !strings.HasPrefix(err.Error(), "project.cfg:3: the quote in ") {
		t.Errorf("the error is %v", err)
	}
}

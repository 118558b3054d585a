package ui

import (
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/scmproj/git-scmproj/internal/refusal"
)

func TestSafeEscapesWhatSteersATerminal(t *testing.T) {
	for text, want := range map[string]string{
		"libs/é ü\t1":                    "libs/é ü\t1",
		"a\x1b[2Jb":                      `a\x1b[2Jb`,
		"one\nerror: two\r":              `one\nerror: two\r`,
		"\u009b31m \u202eevil":           `\u009b31m \u202eevil`,
		"caf\xe9":                        `caf\xe9`,
		"https://me:secret@example.com/": "https://me:***@example.com/",
	} {
		if got := Safe(text); got != want {
			t.Errorf("Safe(%q) = %q, want %q", text, got, want)
		}
	}
}

func TestTableAlignsByWidthOnTheScreen(t *testing.T) {
	var out strings.Builder
	console := &Console{Out: &out, Color: ColorNever}
	console.Table([]Row{{{Text: "日本"}, {}, {Text: "wide"}}, {{Text: "é"}, {}, {Text: "narrow", Style: Red}}, {{Text: "last"}, {}, {}}})
	if want := "日本  wide\né     narrow\nlast\n"; out.String() != want {
		t.Errorf("got\n%swant\n%s", out.String(), want)
	}
}

func TestErrorListsEachReasonWithItsAdvice(t *testing.T) {
	var out strings.Builder
	console := &Console{Err: &out, Color: ColorAuto}
	console.Error(&refusal.Error{Summary: "2 components cannot move", Reasons: []refusal.Reason{
		{Subject: "libs/engine", Problem: "it is dirty", Next: "commit"},
		{Subject: "net", Problem: "it is locked"},
	}})
	want := "error: 2 components cannot move\n\n  libs/engine  it is dirty\n               commit\n  net          it is locked\n"
	if out.String() != want {
		t.Errorf("got\n%swant\n%s", out.String(), want)
	}
}

func FuzzSafe(f *testing.F) {
	for _, text := range []string{"libs/é\t1", "a\x1b[2Jb\r\nerror: c", "\u009b31m \u202e", "caf\xe9", "https://me:se\ncret@example.com/"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if safe := Safe(text); !utf8.ValidString(safe) || strings.ContainsFunc(safe, steersTerminal) {
			t.Errorf("Safe gives %q", safe)
		}
		for _, line := range strings.Split(safeLines(text, "  "), "\n")[1:] {
			if !strings.HasPrefix(line, "  ") {
				t.Errorf("the line %q could pass for a message of its own", line)
			}
		}
	})
}

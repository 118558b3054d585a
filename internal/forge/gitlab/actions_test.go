package gitlab

import (
	"strings"
	"testing"
)

func TestQuickActionsAreEscapedOnce(t *testing.T) {
	// An apostrophe stands for a backtick, and % for a slash that must be escaped.
	for _, pattern := range []string{
		"%merge", "text\n%Label ~bug\n%close", "\n  %close", "%add_email\ta", "a /merge\n/usr/bin/env\n/\n// note",
		"'''sh\n/merge\n'''\n%close", "'code'\n'''\n/merge\n'''",
		"'''\n%merge", "'''\n'''\n%merge\n'''", "''''\n'''\n''''\n%merge\n'''", "'''\nx\n '''\n%merge\n'''",
		"~~~\n'''\n~~~\n%merge\n'''", "<!--\n'''\n-->\n%merge\n'''", " '''\n'''\n%merge\n'''", "a ' b\n'''\n%merge\n'''", "'''a'''\n%merge\n'''",
	} {
		text := strings.NewReplacer("'", "`", "%", "/").Replace(pattern)
		want := strings.NewReplacer("'", "`", "%", `\/`).Replace(pattern)
		if got := escapeActions(text); got != want || escapeActions(got) != want || unescapeActions(got) != text {
			t.Errorf("%q is sent as %q, then as %q, and read as %q", text, got, escapeActions(got), unescapeActions(got))
		}
	}
	if got := escapeActions("a\r\n\r/mer\rge\r\n"); got != "a\n\\/merge\n" {
		t.Errorf("with carriage returns: %q", got)
	}
}

func FuzzQuickActions(f *testing.F) {
	for _, seed := range []string{"\n  /close\r\n", "```sh\n/merge\n```\n/close", "~~~\n```\n/merge\n```", `\/merge`} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		sent := escapeActions(text)
		if again := escapeActions(sent); again != sent {
			t.Errorf("%q is sent as %q, and then as %q", text, sent, again)
		}
		if !strings.Contains(sent, fence) && strings.Contains("\n"+sent+"\n", "\n/merge\n") {
			t.Errorf("%q is sent as %q, which would merge", text, sent)
		}
		if want := strings.ReplaceAll(text, "\r", ""); !strings.Contains(want, `\/`) && unescapeActions(sent) != want {
			t.Errorf("%q is read back as %q", text, unescapeActions(sent))
		}
	})
}

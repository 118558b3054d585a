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

func TestAllMarksOfADraftAreTakenOff(t *testing.T) {
	for title, want := range map[string]string{
		"Draft: a": "a", "[DRAFT] (draft)draft:a": "a", "Drafting: a": "Drafting: a", "a Draft: b": "a Draft: b", "WIP: a": "WIP: a", "": "",
	} {
		if got := withoutDraft(title); got != want {
			t.Errorf("%q: got %q, want %q", title, got, want)
		}
	}
}

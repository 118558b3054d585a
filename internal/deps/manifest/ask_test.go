package manifest

import (
	"strings"
	"testing"
)

func TestParseAsk(t *testing.T) {
	for text, want := range map[string]Style{
		"*": Range, "2.0-2.5": Range, "1.0-rc1": Range, ">=1.0.0 <2.0.0": Range,
		"1-latest": Alias, "1.2-stable": Alias, "1.2-dev": Alias,
		"3f78685-commit": Revision, "my-topic-commit": Revision, "v1.0-tag": Revision,
	} {
		if ask, err := ParseAsk(text); err != nil || ask.Style != want {
			t.Errorf("ParseAsk(%q) = %v, %v", text, ask.Style, err)
		}
	}
	if _, err := ParseAsk("1.2.8-stable"); err == nil || !strings.Contains(err.Error(), "write 1.2.8, or 1.2-stable") {
		t.Errorf("1.2.8-stable: %v", err)
	}
}

func TestUnsafeRequirementsAreRefused(t *testing.T) {
	for _, r := range []Requirement{
		{Name: "../src"}, {Name: "a/../b"}, {Name: ".git"}, {Name: "/etc"}, {Name: "-x"}, {Name: ""},
		{Name: "a", URL: "ext::sh -c true"}, {Name: "a", URL: "--upload-pack=x"},
		{Name: "a", Ask: RevisionAsk("--all")}, {Name: "a", IndexBranch: "-b"},
	} {
		if r.Check() == nil {
			t.Errorf("%+v passed", r)
		}
	}
}

package gitlab

import "testing"

func TestAllMarksOfADraftAreTakenOff(t *testing.T) {
	for title, want := range map[string]string{
		"Draft: a": "a", "[DRAFT] (draft)draft:a": "a", "Drafting: a": "Drafting: a", "a Draft: b": "a Draft: b", "WIP: a": "WIP: a", "": "",
	} {
		if got := withoutDraft(title); got != want {
			t.Errorf("%q: got %q, want %q", title, got, want)
		}
	}
}

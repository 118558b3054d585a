package pr

import (
	"maps"
	"testing"
	"unicode/utf8"
)

// Whatever people have made of a description, writing our part keeps theirs, and the next run finds the record.
func FuzzDescription(f *testing.F) {
	const whole = beginMark + `{"format":1,"numbers":{"engine":2,"net":-1}}` + commentEnd + "\r\n\r\nold\r\n\r\n" + endMark
	for _, body := range []string{
		"", "Theirs", "Theirs\n\n\r", "Above\r\n\r\n" + whole + "\r\nBelow", whole + "\n" + whole, endMark + "\n" + beginMark + "{damaged\nrest",
		beginMark + `{"format":2}` + commentEnd,
	} {
		f.Add(body, "platform/net -->\n"+endMark)
	}
	f.Fuzz(func(t *testing.T, body, component string) {
		before := parseDescription(body)
		kept, err := before.record("URL")
		if (err != nil) != (kept.Format > recordFormat) {
			t.Fatalf("format %d: %v", kept.Format, err)
		}
		for name, number := range kept.Numbers {
			if number < 1 {
				t.Errorf("%s is linked to pull request %d", name, number)
			}
		}
		if !utf8.ValidString(component) {
			return
		}
		kept.Numbers = map[string]int{component: 7}
		written := before.with(kept, "ours")
		after := parseDescription(written)
		if normalize(after.above) != normalize(before.above) || after.below != before.below {
			t.Errorf("people's text went from %+v to %+v", before, after)
		}
		if found, err := after.record("URL"); err != nil || !maps.Equal(found.Numbers, kept.Numbers) {
			t.Errorf("wrote %+v, and read %+v, %v", kept, found, err)
		}
		if again := after.with(kept, "ours"); again != written {
			t.Errorf("a second run changes %q to %q", written, again)
		}
	})
}

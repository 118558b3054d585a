package changeid

import (
	"strings"
	"testing"
)

func TestAMessageKeepsOneLineInItsLastParagraph(t *testing.T) {
	link := string(New("seed", "https://review.example.com/"))
	for _, c := range []struct{ message, want string }{
		{"Change-Id: Iold", "Change-Id: Iold\n\nNEW\n"},
		{"Fix\n\nChange-Id: Iold\n\nwas its id", "Fix\n\nChange-Id: Iold\n\nwas its id\n\nNEW\n"},
		{"Fix\r\n\r\nchange-id: Iold\r\nChange-Id: Iother\r\n", "Fix\n\nNEW\n"},
		{"Fix\n\nPins:\n  net a -> b", "Fix\n\nPins:\n  net a -> b\n\nNEW\n"},
		{"Fix\n\nBug: 1\nTest: a\n  b\nChange-Id: Iold", "Fix\n\nBug: 1\nTest: a\n  b\nNEW\n"},
		{"Fix\n\nSigned-off-by: A\n" + link, "Fix\n\nNEW\nSigned-off-by: A\n"},
		{"Fix\n\nLink: https://example.com/id/7", "Fix\n\nLink: https://example.com/id/7\nNEW\n"},
	} {
		line := New("new", "")
		rest, _ := Cut(c.message)
		got := Add(rest, line)
		if want := strings.ReplaceAll(c.want, "NEW", string(line)); got != want || In(got) != line {
			t.Errorf("%q becomes %q, not %q", c.message, got, want)
		}
	}
}

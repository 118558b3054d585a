package ui

import (
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
)

// widestSubject is the longest subject that its problem still follows on the same line.
const widestSubject = 32

// Error prints why a command failed, and what to type next.
func (c *Console) Error(err error) {
	refused := c.Place.RewordRefusal(refusal.From(err))
	text := c.paintErr(Red, "error:") + " " + safeLines(refused.Summary, "  ") + "\n"
	if len(refused.Reasons) > 0 {
		text += "\n" + c.reasons(refused.Reasons)
		if refused.Next != "" {
			text += "\n" + safeLines(refused.Next, "") + "\n"
		}
	} else if refused.Next != "" {
		text += "  " + safeLines(refused.Next, "  ") + "\n"
	}
	c.write(c.Err, text)
}

func (c *Console) reasons(reasons []refusal.Reason) string {
	column := 0
	for _, reason := range reasons {
		if w := width(Safe(reason.Subject)); w <= widestSubject {
			column = max(column, w)
		}
	}
	indent := strings.Repeat(" ", column+4)
	var text strings.Builder
	for _, reason := range reasons {
		subject := Safe(reason.Subject)
		gap := "\n" + indent
		if width(subject) <= column {
			gap = strings.Repeat(" ", column-width(subject)+2)
		}
		text.WriteString("  " + c.paintErr(Bold, subject) + gap + safeLines(reason.Problem+"\n"+reason.Next, indent) + "\n")
	}
	return text.String()
}

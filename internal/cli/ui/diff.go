package ui

import "strings"

// Diff prints a unified diff, coloured on a terminal.
func (c *Console) Diff(diff string) {
	colored := c.Colored()
	var text strings.Builder
	for line := range strings.Lines(diff) {
		text.WriteString(diffStyle(line).paint(Safe(strings.TrimRight(line, "\r\n")), colored) + "\n")
	}
	c.write(c.Out, text.String())
}

func diffStyle(line string) Style {
	switch {
	case strings.HasPrefix(line, "--- "), strings.HasPrefix(line, "+++ "):
		return Bold
	case strings.HasPrefix(line, "@@"):
		return Cyan
	case strings.HasPrefix(line, "-"):
		return Red
	case strings.HasPrefix(line, "+"):
		return Green
	default:
		return Plain
	}
}

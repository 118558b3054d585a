package ui

import (
	"strings"

	"github.com/mattn/go-runewidth"
)

// A Cell is one field of a table.
type Cell struct {
	Text  string
	Style Style
}

// A Row is one line of a table.
type Row []Cell

// Table prints rows with their columns aligned. A column that is empty throughout takes no room.
func (c *Console) Table(rows []Row) {
	var widths []int
	for _, row := range rows {
		for i, cell := range row {
			if i == len(widths) {
				widths = append(widths, 0)
			}
			widths[i] = max(widths[i], width(Safe(cell.Text)))
		}
	}
	colored := c.Colored()
	var table strings.Builder
	for _, row := range rows {
		var line strings.Builder
		for i, cell := range row {
			if text := Safe(cell.Text); widths[i] > 0 {
				line.WriteString(cell.Style.paint(text, colored) + strings.Repeat(" ", widths[i]-width(text)+2))
			}
		}
		table.WriteString(strings.TrimRight(line.String(), " ") + "\n")
	}
	c.write(c.Out, table.String())
}

func width(text string) int { return runewidth.StringWidth(text) }

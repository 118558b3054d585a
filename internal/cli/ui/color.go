package ui

import (
	"errors"
	"os"
)

// A ColorMode says when output is coloured. It serves as the value of a flag.
type ColorMode string

// The modes.
const (
	ColorAuto   ColorMode = "auto"
	ColorAlways ColorMode = "always"
	ColorNever  ColorMode = "never"
)

func (m *ColorMode) String() string { return string(*m) }

// Type names the flag's value in the help.
func (m *ColorMode) Type() string { return "WHEN" }

// Set reads the flag's value.
func (m *ColorMode) Set(value string) error {
	switch mode := ColorMode(value); mode {
	case ColorAuto, ColorAlways, ColorNever:
		*m = mode
		return nil
	}
	return errors.New("use auto, always or never")
}

func (m *ColorMode) appliesTo(terminal bool) bool {
	if *m == ColorAuto {
		return terminal && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb"
	}
	return *m == ColorAlways
}

// A Style is a colour or weight of text.
type Style string

// The styles, as terminals number them.
const (
	Plain  Style = ""
	Bold   Style = "1"
	Dim    Style = "2"
	Red    Style = "31"
	Green  Style = "32"
	Yellow Style = "33"
	Cyan   Style = "36"
)

func (s Style) paint(text string, colored bool) string {
	if !colored || s == Plain || text == "" {
		return text
	}
	return "\x1b[" + string(s) + "m" + text + "\x1b[m"
}

// Colored reports whether results are coloured.
func (c *Console) Colored() bool { return c.Color.appliesTo(c.OutIsTerminal()) }

// Paint styles text that is already safe, for standard output.
func (c *Console) Paint(style Style, text string) string { return style.paint(text, c.Colored()) }

func (c *Console) paintErr(style Style, text string) string {
	return style.paint(text, c.Color.appliesTo(isTerminal(c.Err)))
}

package ui

import (
	"bufio"
	"context"
	"strings"
)

// Choose asks until the user types one of the choices, or a start of it; an empty answer takes the
// first. It returns "" when the input ends or the user interrupts.
func (c *Console) Choose(ctx context.Context, question string, choices ...string) string {
	input := bufio.NewScanner(c.In)
	for {
		c.write(c.Err, safeLines(question, "")+" ["+strings.Join(choices, "/")+"] ")
		answered := make(chan bool, 1)
		go func() { answered <- input.Scan() }()
		select {
		case <-ctx.Done():
			return ""
		case ok := <-answered:
			if !ok {
				return ""
			}
		}
		answer := strings.ToLower(strings.TrimSpace(input.Text()))
		for _, choice := range choices {
			if strings.HasPrefix(choice, answer) {
				return choice
			}
		}
	}
}

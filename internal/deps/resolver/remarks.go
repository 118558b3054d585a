package resolver

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
)

func (o *outcome) requirerOf(e *edge) string {
	if e.from == nil {
		return o.project.name()
	}
	return e.from.String()
}

func (o *outcome) passedBounds(c *candidate) (passed []string) {
	for _, e := range o.incoming[c.of] {
		if o.isPassed(e) {
			passed = append(passed, fmt.Sprintf("%s (%s)", o.requirerOf(e), e.Text))
		}
	}
	return passed
}

func (o *outcome) guesses(c *candidate) []string {
	passed := o.passedBounds(c)
	if len(passed) == 0 {
		return nil
	}
	return []string{fmt.Sprintf("%s is a guess: it is past the upper bound of %s", c, refusal.List(passed))}
}

// passedOver warns of a better version that could not be had.
func (o *outcome) passedOver(c *candidate) []string {
	for _, better := range o.better(c) {
		if better.contents == nil {
			continue
		}
		problem := better.contents.problem
		for _, e := range better.edges {
			if len(e.to.candidates) == 0 {
				problem = cmp.Or(problem, e.problem)
			}
		}
		if problem != nil {
			return []string{fmt.Sprintf("took %s, because %s cannot be had: %v", c, better.label, problem)}
		}
	}
	return nil
}

func (o *outcome) notes(c *candidate) (notes []string) {
	if c.note != "" {
		notes = append(notes, c.String()+": "+c.note)
	}
	if revision := c.of.record.Revision; revision != "" {
		notes = append(notes, fmt.Sprintf("%s is pinned, but its revision = %s in project.cfg beats the pin", c, revision))
	}
	for _, need := range c.contents.requirements {
		if rec := o.project.recordOf(need.Name); rec.isFixed() && !o.has(need.Name) {
			notes = append(notes, fmt.Sprintf("%s requires %s, which stays as project.cfg has it", c, strings.TrimSpace(need.Name+" "+need.Text)))
		}
	}
	return notes
}

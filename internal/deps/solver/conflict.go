package solver

import (
	"fmt"
	"slices"
	"strings"
)

// How much of a large proof is shown.
const (
	maxClashes  = 5
	maxChains   = 8
	maxLinks    = 12
	maxVersions = 3
)

// A Conflict says why there is no solution.
type Conflict struct {
	Clashes []Clash
	// More counts the clashes left out.
	More int
}

// A Clash is one package that stands in the way: its requirers disagree, or it has a problem.
type Clash struct {
	Name string
	// Chains lead from the root to each requirement involved.
	Chains []Chain
	// More counts the chains left out.
	More int
	// Problem, if set, is why the versions that the chains ask for cannot be had.
	Problem error
}

// A Chain is the root, then each requirer with its version, then a requirement with its constraint.
type Chain []string

func (c Chain) String() string {
	if len(c) > maxLinks {
		const ends = maxLinks/2 - 1
		c = slices.Concat(c[:ends], Chain{fmt.Sprintf("(%d more)", len(c)-2*ends)}, c[len(c)-ends:])
	}
	return strings.Join(c, " -> ")
}

// Lines returns a line for each chain.
func (c Clash) Lines() []string {
	var lines []string
	for _, chain := range c.Chains {
		lines = append(lines, chain.String())
	}
	if c.More > 0 {
		lines = append(lines, fmt.Sprintf("and %d more", c.More))
	}
	return lines
}

func (c *Conflict) Error() string {
	lines := []string{"no set of versions meets every requirement"}
	for _, clash := range c.Clashes {
		lines = append(lines, clash.Lines()...)
		if clash.Problem != nil {
			lines = append(lines, clash.Problem.Error())
		}
	}
	return strings.Join(lines, "\n")
}

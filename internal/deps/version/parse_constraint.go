package version

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Signs are the characters that operators are made of.
const Signs = "<>=!^~"

// ParseConstraint reads "*" for every version, and any of these:
//
//	>=1.0,!=3.0,<=3.1   comparisons that must all hold, split at commas or spaces
//	2.0-2.5,3.0         series and ranges of which one must hold; a range includes both ends
//	^1.2                compatible with 1.2
//	~1.2 or 1.2.*       in the series 1.2
func ParseConstraint(text string) (Constraint, error) {
	c, err := parseConstraint(strings.TrimSpace(text))
	if err != nil {
		return Constraint{}, fmt.Errorf("cannot read the constraint %q: %w", text, err)
	}
	return c, nil
}

func parseConstraint(text string) (Constraint, error) {
	if inner, ok := strings.CutPrefix(text, "("); ok {
		if text, ok = strings.CutSuffix(inner, ")"); !ok {
			return Constraint{}, errors.New("its bracket is not closed")
		}
	}
	if text = strings.TrimSpace(text); text == "" || text == "*" {
		return Constraint{}, nil
	}
	if strings.ContainsAny(text, Signs) {
		return parseComparisons(text)
	}
	var c Constraint
	for choice := range strings.SplitSeq(text, ",") {
		bounds, err := parseRange(strings.TrimSpace(choice))
		if err != nil {
			return Constraint{}, err
		}
		c.choices = append(c.choices, bounds)
	}
	return c, nil
}

// parseRange reads "3.0" or "2.0-2.5". A hyphen may also belong to a version, as in 1.0-rc1-2.0.
func parseRange(text string) ([]bound, error) {
	v, err := parseSeries(text)
	if err == nil {
		return []bound{newBound(equal, v)}, nil
	}
	for i := range len(text) {
		if text[i] != '-' {
			continue
		}
		low, lowErr := parseSeries(strings.TrimSpace(text[:i]))
		high, highErr := parseSeries(strings.TrimSpace(text[i+1:]))
		if lowErr != nil || highErr != nil {
			continue
		}
		if top := newBound(atMost, high); top.allows(low) {
			return []bound{newBound(atLeast, low), top}, nil
		}
		return nil, fmt.Errorf("the range %s runs backwards", text)
	}
	return nil, err
}

func parseSeries(text string) (Version, error) {
	return Parse(strings.TrimSuffix(strings.TrimSuffix(text, ".*"), ".x"))
}

func parseComparisons(text string) (Constraint, error) {
	var all []bound
	for text != "" {
		rest := strings.TrimLeft(text, Signs)
		sign := text[:len(text)-len(rest)]
		rest = strings.TrimLeft(rest, " \t")
		end := strings.IndexAny(rest+",", ", \t"+Signs)
		if end == 0 {
			return Constraint{}, fmt.Errorf("a version must follow %q", sign)
		}
		bounds, err := parseComparison(sign, rest[:end])
		if err != nil {
			return Constraint{}, err
		}
		all = append(all, bounds...)
		text = strings.TrimLeft(rest[end:], ", \t")
	}
	return Constraint{[][]bound{all}}, nil
}

func parseComparison(sign, text string) ([]bound, error) {
	if sign == "" {
		return parseRange(text)
	}
	v, err := parseSeries(text)
	if err != nil {
		return nil, err
	}
	switch sign {
	case "^":
		// The first number that is not zero is the one that may not change.
		first := slices.IndexFunc(v.release, func(n int) bool { return n != 0 })
		if first < 0 {
			first = len(v.release) - 1
		}
		return upTo(v, first+1).choices[0], nil
	case "~":
		return upTo(v, min(len(v.release), 2)).choices[0], nil
	case "=", "==":
		return []bound{newBound(equal, v)}, nil
	case "!=":
		return []bound{newBound(notEqual, v)}, nil
	case ">":
		return []bound{newBound(above, v)}, nil
	case ">=":
		return []bound{newBound(atLeast, v)}, nil
	case "<":
		return []bound{newBound(below, v)}, nil
	case "<=":
		return []bound{newBound(atMost, v)}, nil
	}
	return nil, fmt.Errorf("%q is none of ==, !=, <, <=, >, >=, ^ and ~", sign)
}

package manifest

import (
	"fmt"
	"strings"

	"github.com/scmproj/git-scmproj/internal/deps/version"
)

// A Style is a way of asking for a version.
type Style uint8

// The styles.
const (
	// Range takes the newest version that Constraint allows.
	Range Style = iota
	// Exact takes Version, or whatever comes to the same commit.
	Exact
	// Minimum takes Version, or a later one of its major that another requirer names.
	Minimum
	// Alias takes the version that repository.yml gives for Text.
	Alias
	// Revision takes Ref: a commit, a tag, a branch, or the default branch for DefaultRef.
	Revision
)

// DefaultRef stands for a repository's default branch.
const DefaultRef = "HEAD"

// An Ask is the version part of a requirement. The zero value takes any version.
type Ask struct {
	Style Style
	// Text is how it was written.
	Text       string
	Constraint version.Constraint
	Version    version.Version
	Ref        string
}

// NamesOne reports whether the ask is for one version or revision, where a Range or a Minimum leaves a choice.
func (a Ask) NamesOne() bool { return a.Style != Range && a.Style != Minimum }

// RevisionAsk asks for a commit, a tag or a branch.
func RevisionAsk(ref string) Ask { return Ask{Style: Revision, Text: ref + "-commit", Ref: ref} }

// MinimumAsk asks for v as Mason does.
func MinimumAsk(v version.Version) Ask {
	return Ask{Style: Minimum, Text: v.String(), Version: v, Constraint: version.SameMajor(v)}
}

// ParseRange reads a constraint.
func ParseRange(text string) (Ask, error) {
	constraint, err := version.ParseConstraint(text)
	return Ask{Text: text, Constraint: constraint}, err
}

// ParseAsk reads a constraint, or one of newt's forms: X-latest, X.Y-stable, REF-commit and the like.
func ParseAsk(text string) (Ask, error) {
	at := strings.LastIndex(text, "-")
	if at <= 0 {
		return ParseRange(text)
	}
	before, suffix := text[:at], strings.ToLower(text[at+1:])
	if suffix == "commit" || suffix == "tag" {
		return Ask{Style: Revision, Text: text, Ref: before}, nil
	}
	series, err := version.Parse(before)
	if err != nil || !isStability(suffix) {
		return ParseRange(text)
	}
	if strings.Count(before, ".") > 1 {
		return Ask{}, fmt.Errorf("%q puts a stability on a full version: write %s, or %d.%d-%s", text, before, series.Part(0), series.Part(1), suffix)
	}
	constraint, err := version.ParseConstraint(before)
	return Ask{Style: Alias, Text: series.String() + "-" + suffix, Constraint: constraint}, err
}

// isStability reports whether word may end an alias.
func isStability(word string) bool { return word == "stable" || word == "dev" || word == "latest" }

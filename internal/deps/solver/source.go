package solver

import "context"

// A Source tells the solver about packages. It is asked only about those that the search reaches.
type Source interface {
	// Package describes one that a requirement names. One that does not exist has no versions.
	Package(name string) Package
	// Requirements returns what one version needs. An error rules that version out, and is shown
	// if nothing else will do.
	Requirements(ctx context.Context, name string, version int) ([]Requirement, error)
}

// A Package is the choice that one name offers.
type Package struct {
	// Versions holds a label for each version, most wanted first.
	Versions []string
	// Installed is set when the first version is the one in use, which stays where it can. The
	// Newer versions after it would be wanted more than it, if it were not.
	Installed bool
	Newer     int
	// Eager packages, like the root's own requirements, should get their most wanted version.
	Eager bool
}

// A Requirement says which versions of a package will do.
type Requirement struct {
	Name string
	// Text is the constraint, for messages.
	Text    string
	Accepts Set
	// Tolerates holds the versions that would do if later ones stayed compatible.
	Tolerates Set
	// Problem says why Accepts is empty, where there is more to say than that nothing matches.
	Problem error
}

// A Problem is what to solve.
type Problem struct {
	// Root names the project in messages.
	Root         string
	Requirements []Requirement
	Source       Source
}

// A Solution maps each package that is needed to its version's place in Package.Versions.
type Solution map[string]int

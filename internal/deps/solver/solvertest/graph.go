package solvertest

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"strconv"

	"github.com/scmproj/git-scmproj/internal/deps/solver"
)

// A Graph holds packages whose versions are the numbers from 1 up.
type Graph struct {
	Root []Need
	// Packages holds, by package and then by version less one, what each version needs.
	Packages [][]Release
}

// A Release is one version of a package.
type Release struct {
	Needs  []Need
	Broken bool
}

// A Need accepts the versions from Low to High of a package.
type Need struct{ Package, Low, High int }

// Name returns the name of a package.
func Name(index int) string { return "p" + strconv.Itoa(index) }

// Problem presents the graph to the solver.
func (g *Graph) Problem() solver.Problem {
	return solver.Problem{Root: "root", Requirements: g.requirements(g.Root), Source: g}
}

// Package lists the versions, newest first.
func (g *Graph) Package(name string) solver.Package {
	labels := make([]string, len(g.releases(name)))
	for place := range labels {
		labels[place] = strconv.Itoa(len(labels) - place)
	}
	return solver.Package{Versions: labels}
}

// Requirements returns the needs of one version.
func (g *Graph) Requirements(_ context.Context, name string, place int) ([]solver.Requirement, error) {
	releases := g.releases(name)
	release := releases[len(releases)-1-place]
	if release.Broken {
		return nil, errors.New("broken manifest")
	}
	return g.requirements(release.Needs), nil
}

func (g *Graph) releases(name string) []Release {
	index, _ := strconv.Atoi(name[1:])
	return g.Packages[index]
}

func (g *Graph) requirements(needs []Need) []solver.Requirement {
	all := make([]solver.Requirement, len(needs))
	for i, need := range needs {
		count := len(g.Packages[need.Package])
		all[i] = solver.Requirement{
			Name:      Name(need.Package),
			Text:      strconv.Itoa(need.Low) + "-" + strconv.Itoa(need.High),
			Accepts:   solver.SetOf(count, func(place int) bool { return count-place >= need.Low && count-place <= need.High }),
			Tolerates: solver.SetOf(count, func(place int) bool { return count-place >= need.Low }),
		}
	}
	return all
}

// Versions returns the version of each package in a solution, and 0 for one that is left out.
func (g *Graph) Versions(solution solver.Solution) []int {
	versions := make([]int, len(g.Packages))
	for i, releases := range g.Packages {
		if place, ok := solution[Name(i)]; ok {
			versions[i] = len(releases) - place
		}
	}
	return versions
}

// Check returns the first need that these versions do not meet.
func (g *Graph) Check(versions []int) error {
	needs := append([]Need(nil), g.Root...)
	for i, version := range versions {
		if version == 0 {
			continue
		}
		if g.Packages[i][version-1].Broken {
			return fmt.Errorf("%s %d is broken", Name(i), version)
		}
		needs = append(needs, g.Packages[i][version-1].Needs...)
	}
	for _, need := range needs {
		if got := versions[need.Package]; got < need.Low || got > need.High {
			return fmt.Errorf("%s is %d, outside %d-%d", Name(need.Package), got, need.Low, need.High)
		}
	}
	return nil
}

// IsSolvable tries every set of versions.
func (g *Graph) IsSolvable() bool { return g.completes(nil) }

func (g *Graph) completes(versions []int) bool {
	if len(versions) == len(g.Packages) {
		return g.Check(versions) == nil
	}
	for version := range len(g.Packages[len(versions)]) + 1 {
		if g.completes(append(versions, version)) {
			return true
		}
	}
	return false
}

// Ecosystem returns packages that grew up together. Each needs the next and three more below it, and
// each of its versions accepts only those of about its own age. The last ten are capped at half
// their age by the root, so that the search has to go back through nearly all.
func Ecosystem(seed uint64, packages, versions int) *Graph {
	random := rand.New(rand.NewPCG(seed, 0))
	g := &Graph{Root: []Need{{0, 1, versions}}, Packages: make([][]Release, packages)}
	for i := range packages {
		var below []int
		if rest := packages - i - 1; rest > 0 {
			below = []int{i + 1, i + 1 + random.IntN(rest), i + 1 + random.IntN(rest), i + 1 + random.IntN(rest)}
		}
		for version := 1; version <= versions; version++ {
			var release Release
			for _, other := range below {
				release.Needs = append(release.Needs, Need{other, max(1, version-random.IntN(6)), version + random.IntN(10)})
			}
			g.Packages[i] = append(g.Packages[i], release)
		}
		if i >= packages-10 {
			g.Root = append(g.Root, Need{i, 1, versions / 2})
		}
	}
	return g
}

// Doomed returns an Ecosystem with no solution, for a reason that lies at its very bottom: every
// version of the last package needs a version of the first that does not exist.
func Doomed(seed uint64, packages, versions int) *Graph {
	g := Ecosystem(seed, packages, versions)
	g.Root = g.Root[:1]
	for version := range g.Packages[packages-1] {
		g.Packages[packages-1][version].Needs = []Need{{0, versions + 1, versions + 1}}
	}
	return g
}

// Chain returns packages that each need any version of the next. The last has none that can be
// read, which only a look at every version of every package shows to be fatal.
func Chain(packages, versions int) *Graph {
	g := &Graph{Root: []Need{{0, 1, versions}}, Packages: make([][]Release, packages)}
	for i := range packages {
		for range versions {
			g.Packages[i] = append(g.Packages[i], Release{Needs: []Need{{min(i+1, packages-1), 1, versions}}, Broken: i == packages-1})
		}
	}
	return g
}

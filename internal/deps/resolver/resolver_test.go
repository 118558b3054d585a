package resolver

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/deps/mirrors"
	"github.com/scmproj/git-scmproj/internal/deps/registry"
	"github.com/scmproj/git-scmproj/internal/deps/solver/solvertest"
	"github.com/scmproj/git-scmproj/internal/deps/version"
	"github.com/scmproj/git-scmproj/internal/dev/testkit"
	"github.com/scmproj/git-scmproj/internal/sys/proc"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/meta"
	"github.com/scmproj/git-scmproj/snapshot"
)

// The size of the random graphs, small enough to try every set of versions.
const packages, versions = 4, 3

func TestMain(m *testing.M) { os.Exit(testkit.Main(m)) }

// A memoryProject is one whose files are in memory, and whose dependencies are real repositories.
type memoryProject struct {
	t        *testing.T
	files    map[string][]byte
	pool     *mirrors.Pool
	registry string
}

func newPool(t *testing.T) *mirrors.Pool {
	pool := &mirrors.Pool{Git: git.New(&proc.Runner{}, git.Options{}), Warn: func(text string) { t.Error(text) }}
	t.Cleanup(pool.Close)
	return pool
}

func (w *memoryProject) resolver() *Resolver {
	pins, _ := snapshot.Parse("snapshot", w.files[meta.SnapshotPath])
	return &Resolver{
		Root: Root{
			Dir: "/app", Origin: "/app", Pins: pins, Label: func(file string) string { return file },
			Read: func(_ context.Context, file string) ([]byte, error) { return w.files[file], nil },
		},
		Registries: &registry.Set{Sources: []registry.Source{{URL: w.registry, Location: w.registry}}, Remotes: w.pool},
		Remotes:    w.pool, Jobs: 2, Compiler: func() version.Version { return version.Version{} },
	}
}

// resolve applies a request, and returns the version of each package, or nil for a conflict.
func (w *memoryProject) resolve(request Request) (chosen map[string]string, changedFiles int) {
	resolution, err := w.resolver().Resolve(w.t.Context(), request)
	if _, ok := errors.AsType[*Conflict](err); ok {
		return nil, 0
	}
	if err != nil {
		w.t.Fatal(err)
	}
	maps.Copy(w.files, resolution.Files)
	chosen = map[string]string{}
	for _, p := range resolution.Packages {
		chosen[p.Name] = p.Version
	}
	return chosen, len(resolution.Files)
}

// change gets or removes a package at random, checks that a second resolve changes nothing, and
// returns what the root then asks for. root only changes if there was no conflict.
func (w *memoryProject) change(random *rand.Rand, root map[int]solvertest.Need, spell func(solvertest.Need) string) (asked []solvertest.Need, chosen map[string]string) {
	need, wanted := randomNeed(random), maps.Clone(root)
	request := Request{OnConflict: meta.OnConflictEarlier}
	if _, has := root[need.Package]; has && random.IntN(2) == 0 {
		request.Remove = []string{solvertest.Name(need.Package)}
		delete(wanted, need.Package)
	} else {
		request.Get, wanted[need.Package] = []Want{{Name: solvertest.Name(need.Package), Version: spell(need)}}, need
	}
	if chosen, _ = w.resolve(request); chosen != nil {
		clear(root)
		maps.Copy(root, wanted)
		if again, changed := w.resolve(Request{}); changed > 0 || !maps.Equal(again, chosen) {
			w.t.Fatalf("a second resolve turned %v into %v", chosen, again)
		}
	}
	return slices.Collect(maps.Values(wanted)), chosen
}

func randomNeed(random *rand.Rand) solvertest.Need {
	low := 1 + random.IntN(versions)
	return solvertest.Need{Package: random.IntN(packages), Low: low, High: low + random.IntN(versions)}
}

// randomGraph gives each version up to two requirements on other packages, so cycles are common.
func randomGraph(random *rand.Rand) *solvertest.Graph {
	g := &solvertest.Graph{Packages: make([][]solvertest.Release, packages)}
	for i := range packages * versions {
		var release solvertest.Release
		for _, target := range random.Perm(packages)[:random.IntN(3)] {
			if need := randomNeed(random); target != i/versions {
				need.Package = target
				release.Needs = append(release.Needs, need)
			}
		}
		g.Packages[i/versions] = append(g.Packages[i/versions], release)
	}
	return g
}

func TestEarlierAgreesWithBruteForceWhateverIsInstalled(t *testing.T) {
	t.Parallel()
	spell := func(need solvertest.Need) string { return fmt.Sprintf("%d.0-%d.0", need.Low, need.High) }
	for seed := range uint64(12) {
		box, random := testkit.New(t), rand.New(rand.NewPCG(seed, 0))
		g := randomGraph(random)
		for i, releases := range g.Packages {
			var commits []testkit.Commit
			for v, release := range releases {
				text := fmt.Appendf(nil, "Version: %d.0\n", v+1)
				for _, need := range release.Needs {
					text = fmt.Appendf(text, "Requires-Dist: %s:%s\n", solvertest.Name(need.Package), spell(need))
				}
				commits = append(commits, testkit.Commit{Files: testkit.Files{".ryppl/METADATA": string(text)}, Tags: []string{fmt.Sprintf("%d.0", v+1)}})
			}
			box.EmptyUpstream(solvertest.Name(i)).Import(commits...)
		}
		w, root := &memoryProject{t, map[string][]byte{}, newPool(t), box.Path(testkit.RemoteDir, "{COMPONENT}.git")}, map[int]solvertest.Need{}
		for step := range 25 {
			var chosen map[string]string
			g.Root, chosen = w.change(random, root, spell)
			if (chosen != nil) != g.IsSolvable() {
				t.Fatalf("seed %d, step %d: got %v for %+v", seed, step, chosen, g)
			}
			got := make([]int, packages)
			for i := range got {
				v, _ := version.Parse(chosen[solvertest.Name(i)])
				got[i] = v.Part(0)
			}
			if err := g.Check(got); chosen != nil && err != nil {
				t.Fatalf("seed %d, step %d: %v", seed, step, err)
			}
		}
	}
}

// highestAsked is Mason's rule: of all versions that anyone names, outbid or not, the highest wins.
func highestAsked(g *solvertest.Graph, spell func(solvertest.Need) string) map[string]string {
	highest, needs := map[int]solvertest.Need{}, slices.Clone(g.Root)
	for i := 0; i < len(needs); i++ {
		if need := needs[i]; slices.Index(needs, need) == i {
			needs = append(needs, g.Packages[need.Package][need.Low-1].Needs...)
			if need.Low > highest[need.Package].Low {
				highest[need.Package] = need
			}
		}
	}
	chosen := map[string]string{}
	needs = slices.Clone(g.Root)
	for i := 0; i < len(needs); i++ {
		if need := highest[needs[i].Package]; chosen[solvertest.Name(need.Package)] == "" {
			chosen[solvertest.Name(need.Package)] = spell(need)
			needs = append(needs, g.Packages[need.Package][need.Low-1].Needs...)
		}
	}
	return chosen
}

func TestMasonGivesTheHighestAskedWhateverIsInstalled(t *testing.T) {
	t.Parallel()
	spell := func(need solvertest.Need) string { return fmt.Sprintf("0.%d.0", need.Low) }
	box, pool := testkit.New(t), newPool(t)
	source := box.EmptyUpstream("source")
	for v := range versions {
		source.Import(testkit.Commit{Files: testkit.Files{"v": fmt.Sprint(v)}, Tags: []string{"v" + spell(solvertest.Need{Low: v + 1})}})
	}
	for seed := range uint64(20) {
		random, dir := rand.New(rand.NewPCG(seed, 1)), fmt.Sprint("registry", seed)
		g := randomGraph(random)
		for i := range packages * versions {
			name, number := solvertest.Name(i/versions), spell(solvertest.Need{Low: i%versions + 1})
			text := fmt.Appendf(nil, "[brick]\nname = %q\nversion = %q\nsource = %q\n[dependencies]\n", name, number, source.Dir)
			for _, need := range g.Packages[i/versions][i%versions].Needs {
				text = fmt.Appendf(text, "%s = %q\n", solvertest.Name(need.Package), spell(need))
			}
			box.Write(dir+"/"+name+"/"+number+".toml", string(text))
		}
		w, root := &memoryProject{t, map[string][]byte{"Mason.toml": []byte("[brick]\n")}, pool, box.Path(dir)}, map[int]solvertest.Need{}
		for step := range 15 {
			var chosen map[string]string
			g.Root, chosen = w.change(random, root, spell)
			if want := highestAsked(g, spell); chosen == nil || !maps.Equal(chosen, want) {
				t.Fatalf("seed %d, step %d: got %v, want %v for %+v", seed, step, chosen, want, g)
			}
		}
	}
}

func TestAnEditThatWouldChangeAnotherRequirementIsRefused(t *testing.T) {
	for file, text := range map[string]string{
		".ryppl/METADATA": "Name: app\n\nRequires-Dist: a\n  Requires-Dist: b\n",
		"project.yml":     "{\nproject.name: app,\nrepository.a: {type: git, vers: 1.0.0, url: a}, repository.b: {type: git, vers: 1.0.0, url: b},\n}\n",
	} {
		w := &memoryProject{t: t, files: map[string][]byte{file: []byte(text)}, pool: &mirrors.Pool{}}
		if _, err := w.resolver().Resolve(t.Context(), Request{Remove: []string{"a"}}); !strings.Contains(fmt.Sprint(err), "cannot be edited safely") {
			t.Errorf("%s: got %v", file, err)
		}
	}
}

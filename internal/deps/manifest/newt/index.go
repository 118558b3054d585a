package newt

import (
	"slices"
	"strconv"
	"strings"

	"github.com/scmproj/git-scmproj/internal/deps/manifest"
	"github.com/scmproj/git-scmproj/internal/deps/version"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/text/yamlfile"
	"github.com/scmproj/git-scmproj/meta"
)

// Where a repository lists its versions.
const (
	IndexPath   = "repository.yml"
	IndexBranch = "master"
)

const (
	versionsKey   = "repo.versions"
	submodulesKey = "repo.submodules"
	depsKey       = "repo.deps"
)

// An Index is a repository.yml.
type Index struct {
	Name string
	// Releases are in the order of the file.
	Releases   []Release
	Submodules meta.Submodules

	data    []byte
	root    yamlfile.Node
	aliases map[string]string
}

// A Release is a version and the git ref that holds it. An alias that leads straight to a ref gives one with no Version.
type Release struct {
	Version version.Version
	Ref     string
}

// IsTrunk reports whether v is 0.0.0, which by custom is the main branch and no release.
func IsTrunk(v version.Version) bool {
	return v.Known() && !v.IsPrerelease() && v.Part(0) == 0 && v.Part(1) == 0 && v.Part(2) == 0
}

// ParseIndex reads a repository.yml. The error is manifest.ErrForeign for another tool's file.
func ParseIndex(file string, data []byte) (*Index, error) {
	if !hasKey(data, "repo.name", versionsKey) {
		return nil, manifest.ErrForeign
	}
	root, err := parseYAML(file, data)
	if err != nil {
		return nil, err
	}
	if root.Has(importKey) {
		return nil, root.Get(importKey).Errorf("%s is not read in a %s: it names files of whichever project uses the repository", importKey, IndexPath)
	}
	var read yamlfile.Reader
	read.Fail(refuseConditions(root, versionsKey, depsKey, submodulesKey))
	index := &Index{Name: read.Text(root.Get("repo.name")), data: data, root: root, aliases: map[string]string{}}
	for _, entry := range read.Children(root.Get(versionsKey), yamlfile.Map) {
		if v, err := version.ParseTriple(entry.Key); err == nil {
			index.Releases = append(index.Releases, Release{v, read.Text(entry)})
		} else {
			index.aliases[strings.ToLower(entry.Key)] = read.Text(entry)
		}
	}
	if root.Has(submodulesKey) {
		for _, text := range read.Texts(root.Get(submodulesKey)) {
			index.Submodules.Only = append(index.Submodules.Only, strings.Fields(text)...)
		}
		index.Submodules.None = len(index.Submodules.Only) == 0
	}
	return index, read.Err
}

// Find returns the first release of a version.
func (x *Index) Find(v version.Version) (Release, bool) {
	at := slices.IndexFunc(x.Releases, func(r Release) bool { return r.Version.Equal(v) })
	if at < 0 {
		return Release{}, false
	}
	return x.Releases[at], true
}

// Follow looks an alias up, link by link. It fails for one that dangles or is circular.
func (x *Index) Follow(alias string) (Release, error) {
	chain := []string{alias}
	fail := func(cause string) (Release, error) {
		return Release{}, x.root.Get(versionsKey).Errorf("%s %s", strings.Join(chain, " -> "), cause)
	}
	for name := alias; ; {
		if v, err := version.ParseTriple(name); err == nil {
			if release, ok := x.Find(v); ok {
				return release, nil
			}
			return fail("dangles: there is no version " + name)
		}
		next, ok := x.aliases[strings.ToLower(name)]
		switch ask, _ := manifest.ParseAsk(name); {
		case !ok && name == alias:
			return fail("is not in " + versionsKey)
		case !ok && (ask.Style == manifest.Alias || name == ""):
			return fail("dangles: there is no alias " + vet.Quote(name))
		case !ok:
			return Release{Ref: name}, nil
		}
		isCircular := slices.Contains(chain, next)
		if chain, name = append(chain, next), next; isCircular {
			return fail("is circular")
		}
	}
}

// LastCandidate returns the highest X_rcN_tag among tags for a ref X_tag, or "".
func LastCandidate(ref string, tags []string) string {
	stem, ok := strings.CutSuffix(ref, "_tag")
	best, highest := "", -1
	for _, tag := range tags {
		rest, hasStem := strings.CutPrefix(tag, stem+"_rc")
		digits, hasEnd := strings.CutSuffix(rest, "_tag")
		if n, err := strconv.Atoi(digits); ok && hasStem && hasEnd && err == nil && n > highest {
			best, highest = tag, n
		}
	}
	return best
}

package newt

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/scmproj/git-scmproj/internal/deps/version"
	"github.com/scmproj/git-scmproj/internal/text/yamlfile"
)

// AddRelease lists a version in repository.yml, below the last one. It keeps every other byte, and refuses a file
// that would not then list just that one more.
func AddRelease(file string, data []byte, release Release) ([]byte, error) {
	d, err := open(file, data)
	if err != nil {
		return nil, err
	}
	entry, versions := fmt.Sprintf("%q: %q", release.Version, release.Ref), d.root.Get(versionsKey)
	d.addVersion(entry)
	edited, err := parseYAML(file, d.Bytes())
	now := edited.Get(versionsKey)
	isChanged := func(old yamlfile.Node) bool { return now.Get(old.Key).Text != old.Text }
	if err != nil || len(now.Children) != len(versions.Children)+1 || slices.ContainsFunc(versions.Children, isChanged) {
		return nil, cannotEdit(versions.At, "add "+entry+" by hand, and commit it")
	}
	return d.Bytes(), nil
}

func (d document) addVersion(entry string) {
	if !d.root.Has(versionsKey) {
		d.AppendBlock(versionsKey+":", defaultIndent+entry)
		return
	}
	versions := d.root.Get(versionsKey)
	after, indent := versions.At.Line, defaultIndent
	for _, child := range versions.Children {
		indent = d.Indent(child.At.Line)
		if _, err := version.ParseTriple(child.Key); err == nil {
			after = d.end(child)
		}
	}
	d.InsertAfter(after, indent+entry)
}

// Without returns the file less some repositories of repo.deps. It keeps every byte outside that key, and all of a
// file that is written so that the key cannot be replaced.
func (x *Index) Without(isLeftOut func(name string) bool) []byte {
	d, err := open(IndexPath, x.data)
	deps := x.root.Get(depsKey)
	stay := slices.DeleteFunc(slices.Clone(deps.Children), func(descriptor yamlfile.Node) bool { return isLeftOut(descriptor.Key) })
	if err != nil || len(stay) == len(deps.Children) {
		return x.data
	}
	last := d.end(deps)
	if len(stay) > 0 {
		lines := []string{depsKey + ":"}
		for _, descriptor := range stay {
			lines = append(lines, defaultIndent+strconv.Quote(descriptor.Key)+": "+descriptor.OneLine())
		}
		d.InsertAfter(last, lines...)
	}
	d.Delete(deps.At.Line, last)
	if shorter, err := ParseIndex(IndexPath, d.Bytes()); err != nil || len(shorter.root.Get(depsKey).Children) != len(stay) || len(shorter.Releases) != len(x.Releases) {
		return x.data
	}
	return d.Bytes()
}

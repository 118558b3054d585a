package west

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/text/yamlfile"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
)

func (r *reader) importFromProject(from importer, in scope) {
	if r.Err != nil {
		return
	}
	tree, err := r.open(from.project)
	if r.Fail(err); tree == nil {
		r.manifest.IsPartial = true
		return
	}
	in.tree, in.importers = tree, append(slices.Clip(in.importers), from.project.Name)
	r.importFrom(from.imports, in)
}

// importFrom follows an "import" in any of its forms: true, a name, a map with filters, or a list of those.
func (r *reader) importFrom(node yamlfile.Node, in scope) {
	wanted, isBool := node.Bool()
	switch {
	case r.Err != nil, node.Kind == yamlfile.Null, isBool && !wanted:
	case isBool:
		r.importPath(node, FileName, in)
	case node.Kind == yamlfile.Scalar:
		r.importPath(node, node.Text, in)
	case node.Kind == yamlfile.List:
		for _, item := range node.Children {
			r.importFrom(item, in)
		}
	default:
		f := r.loadFilter(node)
		in.filters = append(slices.Clip(in.filters), f)
		in.filterSize += len(f.allow.names) + len(f.allow.paths) + len(f.block.names) + len(f.block.paths)
		in.prefix = under(in.prefix, r.Text(node.Get("path-prefix")))
		r.importPath(node.Get("file"), cmp.Or(r.Text(node.Get("file")), FileName), in)
	}
}

// importPath loads a file, or the YAML files of a directory in the order of their names.
func (r *reader) importPath(node yamlfile.Node, name string, in scope) {
	clean, err := convert.IncludedPath(node.At, name)
	if err != nil {
		r.Fail(err)
		return
	}
	names, err := in.tree.List(clean)
	if err != nil {
		r.Fail(convert.Unreadable(node.At, name, err))
		return
	}
	load := func(file convert.File) error {
		r.load(file, in)
		return r.Err
	}
	if names == nil {
		r.Fail(r.includes.Follow(node.At, in.tree, clean, load))
	}
	for _, file := range names {
		if extension := path.Ext(file); r.Err == nil && (extension == ".yml" || extension == ".yaml") {
			r.Fail(r.includes.Follow(node.At, in.tree, path.Join(clean, file), load))
		}
	}
}

// A filter picks among imported projects. To be allowed by name or path beats being blocked.
type filter struct {
	allow, block selection
}

type selection struct {
	names, paths []string
}

func (r *reader) loadFilter(node yamlfile.Node) filter {
	known := []string{"file", "path-prefix"}
	list := func(key, formerKey string) []string {
		known = append(known, key, formerKey)
		if node.Has(key) {
			return r.Texts(node.Get(key))
		}
		return r.Texts(node.Get(formerKey))
	}
	f := filter{
		allow: selection{list("name-allowlist", "name-whitelist"), list("path-allowlist", "path-whitelist")},
		block: selection{list("name-blocklist", "name-blacklist"), list("path-blocklist", "path-blacklist")},
	}
	r.checkKeys(node, "", known...)
	return f
}

func (s scope) allows(project convert.Entry) bool {
	return !slices.ContainsFunc(s.filters, func(f filter) bool {
		allowsTheRest := len(f.allow.names)+len(f.allow.paths) == 0
		return !f.allow.has(project) && (!allowsTheRest || f.block.has(project))
	})
}

func (s selection) has(project convert.Entry) bool {
	return slices.Contains(s.names, project.Name) ||
		slices.ContainsFunc(s.paths, func(pattern string) bool { return matchesEnd(pattern, project.Path) })
}

// matchesEnd matches a glob against as many of the last segments as it has, as Python's Path.match does.
func matchesEnd(pattern, name string) bool {
	pattern = path.Clean(pattern)
	segments := strings.Split(name, "/")
	skipped := max(0, len(segments)-strings.Count(pattern, "/")-1)
	// What is left has no more slashes than the pattern, so no wildcard can match one.
	return relpath.Match(pattern, strings.Join(segments[skipped:], "/"))
}

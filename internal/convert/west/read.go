package west

import (
	"cmp"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/text/yamlfile"
)

// FileName is what west calls a manifest unless told otherwise.
const FileName = "west.yml"

// Read reads a manifest and all that it imports: from its own tree, and from other projects.
func Read(in convert.Input) (convert.Manifest, error) {
	r := reader{open: in.Open, includes: convert.NewIncludes(in.File), defined: map[string]int{}}
	top := r.load(in.File, scope{tree: in.Tree})
	if place := top.Get("self").Get("path"); place.Kind != yamlfile.Null {
		r.manifest.Omissions.Add(place.At, "", "self: path: the root stands for west's top directory; to have the manifest's repository in it: git scmproj add URL PATH")
	}
	if top.Get("version").Text == "0.9" {
		// In that version of the schema, imported manifests have no say in which groups are enabled.
		r.groupFilters = [][]string{r.Texts(top.Get("group-filter"))}
	}
	r.markInactive()
	return r.manifest, r.Err
}

type reader struct {
	yamlfile.Reader
	open     convert.Opener
	includes *convert.Includes
	budget   convert.Budget
	manifest convert.Manifest
	// defined holds the index of each name's entry: the first definition wins.
	defined map[string]int
	// groupFilters are in the order in which they were read; an earlier one overrules a later.
	groupFilters [][]string
}

// A scope is what the chain of imports has decided for a file.
type scope struct {
	tree    convert.Tree
	prefix  string
	filters []filter
	// filterSize counts the names and patterns in filters.
	filterSize int
	// importers names the projects that led to the file. The last one holds it.
	importers []string
}

// load reads one file in west's order: the imports of "self", its projects, then their imports.
func (r *reader) load(file convert.File, in scope) yamlfile.Node {
	root, err := yamlfile.Parse(file.Name, file.Data)
	r.Fail(err)
	manifest := root.Get("manifest")
	if manifest.Kind != yamlfile.Map {
		r.Fail(manifest.Errorf(`this is no west manifest: it has no "manifest" with keys below it`))
		return yamlfile.Node{}
	}
	r.checkKeys(manifest, "", "version", "defaults", "remotes", "projects", "group-filter", "self")
	r.loadSelf(manifest.Get("self"), in)
	r.loadGroupFilter(manifest.Get("group-filter"))
	for _, importing := range r.loadProjects(manifest, in) {
		r.importFromProject(importing, in)
	}
	return manifest
}

func (r *reader) loadSelf(self yamlfile.Node, in scope) {
	r.checkKeys(self, "", "path", "import", "west-commands", "userdata")
	r.omitUserdata(self, "")
	if _, isBool := self.Get("import").Bool(); isBool {
		r.Fail(self.Get("import").Errorf(`"import" under "self" must name a file or directory`))
	}
	r.importFrom(self.Get("import"), in)
	if commands := r.commands(self); len(in.importers) == 0 {
		r.manifest.WestCommands = convert.Union(r.manifest.WestCommands, commands)
	} else {
		r.manifest.Entries[r.defined[in.importers[len(in.importers)-1]]].AddWestCommands(commands...)
	}
}

// commands returns the file of extension commands that a project or "self" names, if any.
func (r *reader) commands(node yamlfile.Node) []string {
	node = node.Get("west-commands")
	if r.Text(node) == "" {
		return nil
	}
	file, err := vet.Path(node.Text)
	if err != nil {
		r.Fail(node.Errorf(`"west-commands" must name a file in the repository: %v`, err))
		return nil
	}
	return []string{file}
}

func (r *reader) omitUserdata(node yamlfile.Node, name string) {
	if data := node.Get("userdata"); data.Kind != yamlfile.Null {
		r.manifest.Omissions.Add(data.At, name, "userdata")
	}
}

func (r *reader) loadGroupFilter(node yamlfile.Node) {
	items := r.Texts(node)
	for i, item := range items {
		if len(item) < 2 || !strings.Contains("+-", item[:1]) {
			at := node
			if node.Kind == yamlfile.List {
				at = node.Children[i]
			}
			r.Fail(at.Errorf("the group filter %s must be a group's name after + or -", vet.Quote(item)))
			return
		}
	}
	r.groupFilters = append(r.groupFilters, items)
}

// markInactive makes a project optional when all of its groups are disabled.
func (r *reader) markInactive() {
	if r.Err != nil {
		return
	}
	disabled := map[string]bool{}
	for _, items := range slices.Backward(r.groupFilters) {
		for _, item := range items {
			disabled[item[1:]] = item[0] == '-'
		}
	}
	r.manifest.DisabledGroups = disabled
	for i := range r.manifest.Entries {
		entry := &r.manifest.Entries[i]
		entry.Optional = !IsActive(entry.Subsets, func(group string) bool { return !disabled[group] })
	}
}

// IsActive reports whether west updates a project that is in these groups.
func IsActive(groups []string, isEnabled func(group string) bool) bool {
	return len(groups) == 0 || slices.ContainsFunc(groups, isEnabled)
}

// defaults are what one file's projects fall back on. They do not reach the files that it imports.
type defaults struct {
	remotes          map[string]string
	remote, revision string
}

func (r *reader) loadDefaults(manifest yamlfile.Node) defaults {
	node := manifest.Get("defaults")
	r.checkKeys(node, "", "remote", "revision")
	d := defaults{
		remotes:  map[string]string{},
		remote:   r.Text(node.Get("remote")),
		revision: cmp.Or(r.Text(node.Get("revision")), "master"),
	}
	for _, remote := range r.Children(manifest.Get("remotes"), yamlfile.List) {
		r.checkKeys(remote, "", "name", "url-base")
		d.remotes[r.Required(remote.Get("name"))] = r.Required(remote.Get("url-base"))
	}
	if _, known := d.remotes[d.remote]; d.remote != "" && !known {
		r.Fail(node.Get("remote").Errorf(`the default remote %s is not under "remotes"`, vet.Quote(d.remote)))
	}
	return d
}

// SelfPath returns where a manifest wants its own repository, or "".
func SelfPath(file convert.File) (string, error) {
	root, err := yamlfile.Parse(file.Name, file.Data)
	place := root.Get("manifest").Get("self").Get("path")
	if place.Text == "" {
		return "", err
	}
	return convert.CleanPath(place.At, place.Text)
}

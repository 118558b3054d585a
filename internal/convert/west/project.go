package west

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/text/spelling"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/text/yamlfile"
	"github.com/scmproj/git-scmproj/meta"
)

// An importer is a project whose own manifests are imported.
type importer struct {
	project convert.Entry
	imports yamlfile.Node
}

func (r *reader) loadProjects(manifest yamlfile.Node, in scope) []importer {
	var importers []importer
	d := r.loadDefaults(manifest)
	inThisFile := map[string]meta.Position{}
	for _, node := range r.Children(manifest.Get("projects"), yamlfile.List) {
		project := r.loadProject(node, d, in.prefix)
		if r.Fail(r.budget.Spend(node.At, in.filterSize)); r.Err != nil {
			return nil
		}
		if !in.allows(project) {
			continue
		}
		if first, repeated := inThisFile[project.Name]; repeated {
			r.Fail(node.Errorf("the project %s is already defined on line %d", vet.Quote(project.Name), first.Line))
		}
		inThisFile[project.Name] = node.At
		if _, isDefined := r.defined[project.Name]; isDefined {
			continue
		}
		r.defined[project.Name], project.ImportedFrom = len(r.manifest.Entries), in.importers
		r.manifest.Entries = append(r.manifest.Entries, project)
		r.omitUserdata(node, project.Name)
		if imports := node.Get("import"); isSet(imports) {
			importers = append(importers, importer{project, imports})
		}
	}
	return importers
}

func isSet(imports yamlfile.Node) bool {
	if value, isBool := imports.Bool(); isBool {
		return value
	}
	return imports.Text != "" || len(imports.Children) > 0
}

func (r *reader) loadProject(node yamlfile.Node, d defaults, prefix string) convert.Entry {
	r.checkKeys(node, node.Get("name").Text, "name", "description", "remote", "repo-path", "url", "revision", "path",
		"submodules", "clone-depth", "west-commands", "import", "groups", "userdata")
	name := r.Required(node.Get("name"))
	// A project's path-prefix moves the project itself, as well as those that it imports.
	prefix = under(prefix, r.Text(node.Get("import").Get("path-prefix")))
	project := convert.NewEntry(name, under(prefix, cmp.Or(r.Text(node.Get("path")), name)), node.At)
	project.PathAt, project.URLAt = node.Get("path").At, node.Get("url").At
	project.URL = r.url(node, name, d)
	project.SetRevision(cmp.Or(r.Text(node.Get("revision")), d.revision))
	project.Description = strings.Join(strings.Fields(r.Text(node.Get("description"))), " ")
	project.Subsets = r.Texts(node.Get("groups"))
	project.Depth = r.depth(node.Get("clone-depth"))
	project.Submodules = r.submodules(node.Get("submodules"))
	project.AddWestCommands(r.commands(node)...)
	return project
}

// under joins two paths, but leaves an absolute one as it is, for the checks to refuse.
func under(prefix, name string) string {
	if path.IsAbs(name) {
		return name
	}
	return path.Join(prefix, name)
}

func (r *reader) url(node yamlfile.Node, name string, d defaults) string {
	url, remote, repoPath := r.Text(node.Get("url")), r.Text(node.Get("remote")), r.Text(node.Get("repo-path"))
	base, known := d.remotes[cmp.Or(remote, d.remote)]
	switch {
	case url != "" && remote+repoPath != "":
		r.Fail(node.Get("url").Errorf(`the project %s has a "url", and so can have no "remote" or "repo-path"`, vet.Quote(name)))
	case url != "":
		return url
	case remote == "" && d.remote == "":
		r.Fail(node.Errorf(`the project %s has no "url" and no "remote", and there is no default remote`, vet.Quote(name)))
	case !known:
		r.Fail(node.Get("remote").Errorf(`the remote %s is not under "remotes"`, vet.Quote(remote)))
	}
	return base + "/" + cmp.Or(repoPath, name)
}

func (r *reader) depth(node yamlfile.Node) int {
	depth, err := strconv.Atoi(cmp.Or(r.Text(node), "0"))
	if err != nil || depth < 0 {
		r.Fail(node.Errorf(`"clone-depth" must be a number of commits, not %s`, vet.Quote(node.Text)))
	}
	return depth
}

func (r *reader) submodules(node yamlfile.Node) meta.Submodules {
	if all, isBool := node.Bool(); isBool {
		return meta.Submodules{None: !all}
	}
	var paths []string
	for _, submodule := range r.Children(node, yamlfile.List) {
		r.Fail(submodule.Expect(yamlfile.Map))
		paths = append(paths, r.Required(submodule.Get("path")))
	}
	return meta.Submodules{None: len(paths) == 0, Only: paths}
}

// checkKeys refuses a misspelt key, as west does. Any other that is unknown may come from a newer west.
func (r *reader) checkKeys(node yamlfile.Node, name string, known ...string) {
	for _, value := range r.Children(node, yamlfile.Map) {
		if slices.Contains(known, value.Key) {
			continue
		}
		if meant := spelling.Nearest(value.Key, known); meant != "" {
			r.Fail(&meta.Problem{At: value.At, Cause: "west has no key " + vet.Quote(value.Key), Fix: fmt.Sprintf("did you mean %q?", meant)})
		}
	}
	r.manifest.Omissions.OtherKeys(node, name, known...)
}

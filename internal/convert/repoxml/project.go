package repoxml

import (
	"cmp"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/meta"
)

// A project is an entry that later elements may still change.
type project struct {
	convert.Entry
	revision, upstream string
	review, destBranch string
	groups, implied    []string
}

func (p *project) entry() convert.Entry {
	entry := p.Entry
	if entry.SetRevision(p.revision); entry.Pin != "" {
		upstream := convert.Entry{}
		upstream.SetRevision(p.upstream)
		entry.Branch = upstream.Branch
	}
	entry.SetVariable(meta.ReviewKey, p.review)
	entry.SetVariable(meta.DestBranchKey, p.destBranch)
	entry.Groups = p.allGroups()
	entry.Optional = !IsChosen(entry, DefaultGroups(entry))
	for _, group := range p.groups {
		if group != notDefault && group != groupAll && !slices.Contains(entry.Subsets, group) {
			entry.Subsets = append(entry.Subsets, group)
		}
	}
	return entry
}

// platform returns the group, such as platform-linux, that brings in a project which is not in the default group.
func (p *project) platform() string {
	i := slices.IndexFunc(p.groups, func(group string) bool { return strings.HasPrefix(group, "platform-") })
	if i < 0 || !slices.Contains(p.groups, notDefault) {
		return ""
	}
	return p.groups[i]
}

func (r *reader) addProject(e *element, parent *project) error {
	if err := e.require("name"); err != nil {
		return err
	}
	name, place := e.get("name"), cmp.Or(e.get("path"), e.get("name"))
	if parent != nil {
		// With no path, repo puts the whole joined name below the parent's path.
		name = parent.Name + "/" + name
		place = parent.Path + "/" + cmp.Or(e.get("path"), name)
	}
	p := &project{Entry: convert.NewEntry(name, path.Clean(place), e.at), groups: e.groups()}
	p.implied = append(slices.Clip(e.included.implied), "name:"+name, "path:"+p.Path)
	p.DefaultGroups, p.ImportedFrom = r.within.defaultGroups, r.within.holders
	remote, err := r.setRemote(p, e)
	if err != nil {
		return err
	}
	p.revision = cmp.Or(e.get("revision"), e.included.revision, remote.get("revision"), r.defaults.get("revision"))
	p.upstream = cmp.Or(e.get("upstream"), r.defaults.get("upstream"))
	p.destBranch = cmp.Or(e.get("dest-branch"), r.defaults.get("dest-branch"))
	p.Submodules.None = !e.flag("sync-s", r.defaults.flag("sync-s", false))
	if depth := e.get("clone-depth"); depth != "" {
		if p.Depth, err = strconv.Atoi(depth); err != nil || p.Depth < 1 {
			return e.at.Errorf("clone-depth must be a number above 0, not %s", vet.Quote(depth))
		}
	}
	if len(r.finished)+len(r.projects) >= meta.MaxComponents {
		return e.at.Errorf("the manifest has more projects than the limit of %d", meta.MaxComponents)
	}
	r.projects = append(r.projects, p)
	return r.readBody(p, e)
}

func (r *reader) setRemote(p *project, e *element) (remote *element, err error) {
	if p.URL, remote, err = r.urlOf(p.Name, e); err == nil {
		p.review = remote.get("review")
	}
	return remote, err
}

// urlOf returns the URL of the repository of that name, on the remote that e names or else the default one.
func (r *reader) urlOf(repository string, e *element) (url string, remote *element, err error) {
	name := cmp.Or(e.get("remote"), r.defaults.get("remote"))
	switch remote = r.remotes[name]; {
	case name == "":
		return "", nil, e.at.Errorf("the project %s has no remote, and there is no <default remote>", vet.Quote(repository))
	case remote == nil:
		return "", nil, e.at.Errorf("no <remote> has the name %s", vet.Quote(name))
	}
	if url, err = r.within.resolve(projectURL(remote.get("fetch"), repository)); err != nil {
		return "", nil, remote.at.Errorf("%v", err)
	}
	return url, remote, nil
}

// projectURL joins a remote's prefix and a name. repo resolves a relative prefix like a link on a web
// page, from the directory that holds the manifest's repository; ours start one level further down.
func projectURL(fetch, name string) string {
	if repourl.IsPath(fetch) && !path.IsAbs(fetch) && !strings.Contains(fetch, ":") {
		return path.Join("..", fetch, name)
	}
	return strings.TrimRight(fetch, "/") + "/" + name
}

// readBody takes in what stands inside a <project> or an <extend-project>.
func (r *reader) readBody(p *project, e *element) (err error) {
	// Each group and each mapping is compared with the project's others.
	listed := len(p.groups) + len(p.DefaultGroups) + len(p.Links) + len(p.Copies) + len(e.children)
	if err := r.budget.Spend(e.at, listed*listed); err != nil {
		return err
	}
	r.omitAttributes(e, p.Name)
	for _, child := range e.children {
		switch child.name {
		case "project":
			err = r.addProject(child, p)
		case "linkfile":
			err = r.addMapping(&p.Links, child, p.Name)
		case "copyfile":
			err = r.addMapping(&p.Copies, child, p.Name)
		default:
			r.omitElement(child, p.Name)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) addMapping(mappings *[]meta.Mapping, e *element, name string) error {
	if err := e.require("src", "dest"); err != nil {
		return err
	}
	r.omitAttributes(e, name)
	mapping := meta.Mapping{Source: e.get("src"), Dest: e.get("dest"), At: e.at}
	// Several wildcards can fill one directory.
	isReplaced := func(m meta.Mapping) bool {
		return m.Dest == mapping.Dest && (m.Source == mapping.Source || e.name != "linkfile" || !m.HasWildcard())
	}
	*mappings = append(slices.DeleteFunc(*mappings, isReplaced), mapping)
	return nil
}

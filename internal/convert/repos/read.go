package repos

import (
	"path"
	"strings"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/text/yamlfile"
	"github.com/scmproj/git-scmproj/meta"
	"github.com/scmproj/git-scmproj/snapshot"
)

// Read reads either kind of file: a .rosinstall is a list, and a .repos file a map.
func Read(file convert.File) (convert.Manifest, error) {
	root, err := yamlfile.Parse(file.Name, file.Data)
	if err != nil {
		return convert.Manifest{}, err
	}
	var r reader
	if root.Kind == yamlfile.List {
		r.readRosinstall(root)
	} else {
		r.readRepos(root)
	}
	return r.manifest, r.Err
}

type reader struct {
	yamlfile.Reader
	manifest convert.Manifest
}

func (r *reader) readRepos(root yamlfile.Node) {
	if !root.Has("repositories") {
		r.Fail(root.Errorf(`this is no vcstool file: it has no "repositories" at the top`))
		return
	}
	r.manifest.Omissions.OtherKeys(root, "", "repositories")
	repositories := root.Get("repositories")
	r.manifest.Omissions.Repeated(repositories, "")
	for _, item := range r.Children(repositories, yamlfile.Map) {
		r.Fail(item.Expect(yamlfile.Map))
		r.manifest.Omissions.OtherKeys(item, item.Key, "type", "url", "version")
		r.add(item, item.Key, r.Required(item.Get("type")), item.Get("url"))
	}
}

func (r *reader) readRosinstall(root yamlfile.Node) {
	for _, item := range root.Children {
		if item.Kind != yamlfile.Map || len(item.Children) != 1 {
			r.Fail(item.Errorf("an entry must have exactly one key, its type, as in: - git: {local-name: NAME, uri: URL}"))
			return
		}
		item = item.Children[0]
		r.Fail(item.Expect(yamlfile.Map))
		name := r.Required(item.Get("local-name"))
		r.manifest.Omissions.OtherKeys(item, name, "local-name", "uri", "version")
		r.add(item, name, item.Key, item.Get("uri"))
	}
}

func (r *reader) add(item yamlfile.Node, key, kind string, url yamlfile.Node) {
	if kind = strings.ToLower(kind); kind != string(meta.Git) && kind != string(meta.Bazaar) {
		r.manifest.Omissions.Add(item.At, key, "an entry of type "+vet.Quote(kind)+": a component is a git or Bazaar repository")
		return
	}
	entry := convert.NewEntry(path.Clean(key), key, item.At)
	entry.URL, entry.URLAt = r.Required(url), url.At
	version := r.Text(item.Get("version"))
	if kind == string(meta.Bazaar) {
		setBazaarVersion(&entry, version)
	} else {
		entry.SetRevision(fullRef(version))
	}
	r.manifest.Entries = append(r.manifest.Entries, entry)
}

// fullRef expands the prefixes by which vcstool tells a branch from a tag.
func fullRef(version string) string {
	if strings.HasPrefix(version, "heads/") || strings.HasPrefix(version, "tags/") {
		return "refs/" + version
	}
	return version
}

// setBazaarVersion reads the argument of "bzr branch -r", which never names a branch.
func setBazaarVersion(entry *convert.Entry, version string) {
	entry.VCS = meta.Bazaar
	if id, isID := strings.CutPrefix(version, revisionIDPrefix); isID {
		entry.Pin = snapshot.Revision(id)
	} else {
		entry.Revision = version
	}
}

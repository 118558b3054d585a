package repoxml

import (
	"cmp"
	"encoding/xml"
	"slices"
	"strconv"
	"strings"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/meta"
)

type manifestXML struct {
	XMLName  xml.Name     `xml:"manifest"`
	Remotes  []remoteXML  `xml:"remote"`
	Projects []projectXML `xml:"project"`
}

type remoteXML struct {
	Name   string `xml:"name,attr"`
	Fetch  string `xml:"fetch,attr"`
	Review string `xml:"review,attr,omitempty"`
}

type projectXML struct {
	Name       string       `xml:"name,attr"`
	Path       string       `xml:"path,attr"`
	Remote     string       `xml:"remote,attr"`
	Revision   string       `xml:"revision,attr"`
	Upstream   string       `xml:"upstream,attr,omitempty"`
	DestBranch string       `xml:"dest-branch,attr,omitempty"`
	Groups     string       `xml:"groups,attr,omitempty"`
	CloneDepth int          `xml:"clone-depth,attr,omitempty"`
	Submodules bool         `xml:"sync-s,attr,omitempty"`
	Copies     []mappingXML `xml:"copyfile"`
	Links      []mappingXML `xml:"linkfile"`
}

type mappingXML struct {
	Source string `xml:"src,attr"`
	Dest   string `xml:"dest,attr"`
}

// Write returns a manifest. Each entry must have a Target and a URL that is not relative.
func Write(entries []convert.Entry) ([]byte, convert.Omissions, error) {
	entries, omissions := convert.Writable(entries, convert.Subsets|convert.Optional|convert.Depth|convert.NoSubmodules|convert.Links|convert.Review)
	var manifest manifestXML
	names := map[remoteXML]string{}
	for _, entry := range entries {
		review := entry.Review()
		fetch, name := splitURL(entry.URL, cmp.Or(review.Project, entry.Name))
		if name == "" {
			omissions.Add(entry.At, entry.Name, "a component whose URL has no path: repo needs a project's name after the server")
			continue
		}
		remote := remoteXML{Fetch: fetch}
		if review.IsRequired {
			remote.Review = cmp.Or(review.Server, fetch)
		}
		if names[remote] == "" {
			names[remote] = remoteName(len(manifest.Remotes))
			manifest.Remotes = append(manifest.Remotes, remoteXML{names[remote], fetch, remote.Review})
		}
		manifest.Projects = append(manifest.Projects, newProjectXML(entry, name, names[remote]))
	}
	data, err := xml.MarshalIndent(manifest, "", "  ")
	// Go writes no empty-element tags. A ">" in an attribute is escaped, so these match only tags.
	shorten := strings.NewReplacer("></remote>", " />", "></project>", " />", "></copyfile>", " />", "></linkfile>", " />")
	return []byte(xml.Header + shorten.Replace(string(data)) + "\n"), omissions, err
}

func remoteName(index int) string {
	if index == 0 {
		return "origin"
	}
	return "origin" + strconv.Itoa(index+1)
}

func newProjectXML(entry convert.Entry, name, remote string) projectXML {
	groups := entry.Subsets
	if entry.Optional {
		groups = append(slices.Clip(groups), notDefault)
	}
	p := projectXML{
		Name: name, Path: entry.Path, Remote: remote, Revision: entry.Target(), Groups: strings.Join(groups, ","),
		DestBranch: entry.Review().Branch, CloneDepth: entry.Depth, Submodules: !entry.Submodules.None, Copies: mappingsXML(entry.Copies), Links: mappingsXML(entry.Links),
	}
	if entry.Pin != "" {
		p.Upstream = entry.Branch
	}
	return p
}

func mappingsXML(mappings []meta.Mapping) []mappingXML {
	var list []mappingXML
	for _, mapping := range mappings {
		list = append(list, mappingXML{mapping.Source, mapping.Dest})
	}
	return list
}

// splitURL cuts a URL into a remote's prefix and a project's name: the component's own name if the
// URL ends in it, and else all that follows the host.
func splitURL(url, component string) (fetch, name string) {
	// repo would join a path or an scp-style address to the manifest's own URL.
	url = repourl.WithScheme(strings.TrimRight(url, "/"))
	scheme, rest, _ := strings.Cut(url, "://")
	host, name, _ := strings.Cut(rest, "/")
	for _, ending := range []string{component, component + ".git"} {
		if strings.HasSuffix(name, "/"+ending) {
			return strings.TrimSuffix(url, "/"+ending), ending
		}
	}
	if slash := strings.LastIndex(url, "/"); host == "" {
		return url[:slash], url[slash+1:]
	}
	return scheme + "://" + host, name
}

package registry

import (
	"strings"

	"github.com/scmproj/git-scmproj/internal/text/repourl"
)

// placeholder stands for the package's name in a registry that is only a URL.
const placeholder = "{COMPONENT}"

// A Source says where a registry is.
type Source struct {
	Name string
	// URL is as the project gives it, and may be relative to the project. Location never is.
	URL, Location string
}

// Public is the registry of a Mason project that names none.
func Public() Source {
	const url = "https://github.com/chapel-lang/mason-registry"
	return Source{Name: "mason-registry", URL: url, Location: url}
}

// IsTemplate reports whether the registry is only a URL with a place for the name.
func (s Source) IsTemplate() bool { return strings.Contains(s.URL, placeholder) }

// ParseList reads registries as MASON_REGISTRY gives them: "name|location" or just the location,
// with commas between. The caller sets Location.
func ParseList(list string) []Source {
	var sources []Source
	for item := range strings.SplitSeq(list, ",") {
		if source := Parse(item); source.URL != "" {
			sources = append(sources, source)
		}
	}
	return sources
}

// Parse reads one item of such a list.
func Parse(item string) Source {
	name, url, isNamed := strings.Cut(item, "|")
	if !isNamed {
		url = name
		name = repourl.BaseName(strings.SplitN(strings.TrimSpace(url), placeholder, 2)[0])
	}
	return Source{Name: strings.TrimSpace(name), URL: strings.TrimSpace(url)}
}

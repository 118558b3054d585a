package reimport

import (
	"maps"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/snapshot"
)

// A holder is a component in whose tree the manifest lies.

// holdsManifest reports whether the manifest lies in a component, which then has to stay where it is.
func (m *merger) holdsManifest(name string) bool { return m.isManifestIn(m.present[name].Path) }

func (m *merger) isManifestIn(path string) bool {
	return strings.HasPrefix(m.request.Source, vet.UsableName(path)+"/")
}

// holderHead returns the commit of the clone at a path if the manifest was read from that, or else "".
func (m *merger) holderHead(path string) snapshot.Revision {
	if m.request.HeadAt == nil || !m.isManifestIn(path) {
		return ""
	}
	return m.request.HeadAt(path)
}

// pinHolders pins the component that holds the manifest where it is. At any other pin, the next checkout would
// take away the manifest that is being imported.
func (m *merger) pinHolders() {
	for _, name := range slices.Sorted(maps.Keys(m.present)) {
		if head := m.holderHead(m.present[name].Path); head != "" && head != m.result.Pins[name] {
			if m.setPin(name, head); !slices.Contains(m.result.Updated, name) {
				m.result.Updated = append(m.result.Updated, name)
			}
		}
	}
}

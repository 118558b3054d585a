package choices

import (
	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/convert/formats"
)

// Choices are one user's, in one workspace. The zero Choices want what the manifest does not make optional.
type Choices struct {
	tool tool
}

// A tool has its own rule for choosing projects.
type tool interface {
	wants(manifest convert.Manifest, entry convert.Entry) bool
	subsets() []string
}

// Read returns the choices in the workspace whose top directory is root. Where none were made, they are the tool's defaults.
func Read(root string, format formats.Format) (c Choices, err error) {
	switch format {
	case formats.West:
		c.tool, err = readWest(root)
	case formats.Repo:
		c.tool, err = readRepo(root)
	default:
	}
	return c, err
}

// Wants reports whether the tool would check out an entry of the manifest.
func (c Choices) Wants(manifest convert.Manifest, entry convert.Entry) bool {
	if c.tool == nil {
		return !entry.Optional
	}
	return c.tool.wants(manifest, entry)
}

// Subsets returns the list for --subset that comes nearest. It may name groups that are no subsets, and
// only Wants is exact.
func (c Choices) Subsets() []string {
	if c.tool == nil {
		return nil
	}
	return c.tool.subsets()
}

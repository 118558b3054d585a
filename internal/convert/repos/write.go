package repos

import (
	"cmp"
	"strings"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/text/yamlfile"
	"github.com/scmproj/git-scmproj/meta"
)

const revisionIDPrefix = "revid:"

type document struct {
	Repositories map[string]repository `yaml:"repositories"`
}

type repository struct {
	Type    meta.VCS `yaml:"type"`
	URL     string   `yaml:"url"`
	Version string   `yaml:"version,omitempty"`
}

// Write returns a .repos file.
func Write(entries []convert.Entry) ([]byte, convert.Omissions, error) {
	entries, omissions := convert.Writable(entries, convert.Bazaar)
	repositories := make(map[string]repository, len(entries))
	for _, entry := range entries {
		if strings.HasPrefix(version(entry), "refs/") {
			omissions.Add(entry.At, entry.Name, "a ref that is no branch or tag: vcstool cannot check that out; for the pins, add --exact")
		}
		repositories[entry.Path] = repository{Type: cmp.Or(entry.VCS, meta.Git), URL: entry.URL, Version: version(entry)}
	}
	data, err := yamlfile.Marshal(document{repositories})
	return data, omissions, err
}

func version(entry convert.Entry) string {
	switch {
	case entry.VCS != meta.Bazaar && entry.IsAmbiguous:
		return strings.TrimPrefix(entry.Target(), "refs/")
	case entry.VCS != meta.Bazaar:
		return strings.TrimPrefix(entry.Target(), convert.TagPrefix)
	case entry.Pin != "":
		return revisionIDPrefix + string(entry.Pin)
	default:
		return entry.Revision
	}
}

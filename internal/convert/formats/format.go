package formats

import (
	"fmt"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/convert/gitmodules"
	"github.com/scmproj/git-scmproj/internal/convert/repos"
	"github.com/scmproj/git-scmproj/internal/convert/repoxml"
	"github.com/scmproj/git-scmproj/internal/convert/west"
	"github.com/scmproj/git-scmproj/internal/text/vet"
)

// A Format is the kind of manifest that one tool uses.
type Format string

// The formats, by the names that --from and --to take.
const (
	Gitmodules Format = "gitmodules"
	West       Format = "west"
	Repos      Format = "repos"
	Repo       Format = "repo"
)

// Names lists the formats.
func Names() []string { return []string{string(Gitmodules), string(West), string(Repos), string(Repo)} }

// Named returns the format of that name, or of the tool with that name.
func Named(name string) (Format, error) {
	switch lower := strings.ToLower(name); {
	case slices.Contains(Names(), lower):
		return Format(lower), nil
	case lower == "submodules":
		return Gitmodules, nil
	case lower == "vcstool" || lower == "rosinstall":
		return Repos, nil
	}
	return "", fmt.Errorf("%s is not a format: use gitmodules, west, repos (vcstool) or repo (Android)", vet.Quote(name))
}

// Read returns the manifest's entries, with clean paths and with names that a component can have.
func (f Format) Read(in convert.Input) (manifest convert.Manifest, err error) {
	switch f {
	case Gitmodules:
		manifest, err = gitmodules.Read(in.File)
	case West:
		manifest, err = west.Read(in)
	case Repos:
		manifest, err = repos.Read(in.File)
	case Repo:
		manifest, err = repoxml.Read(in)
	}
	if err != nil {
		return convert.Manifest{}, err
	}
	return tidy(manifest)
}

// Write returns the text of a manifest, and what that cannot say.
func (f Format) Write(manifest convert.Manifest) ([]byte, convert.Omissions, error) {
	switch f {
	case West:
		return west.Write(manifest)
	case Repos:
		return repos.Write(manifest.Entries)
	case Repo:
		return repoxml.Write(manifest.Entries)
	default:
		return gitmodules.Write(manifest.Entries)
	}
}

// NeedsRevision reports whether the format has no way to ask for a remote's default branch.
func (f Format) NeedsRevision() bool { return f == West || f == Repo }

func tidy(raw convert.Manifest) (convert.Manifest, error) {
	manifest := raw
	manifest.Entries = nil
	for _, entry := range raw.Entries {
		clean, err := convert.CleanPath(entry.PathAt, entry.Path)
		if err != nil {
			return convert.Manifest{}, err
		}
		if clean == "." {
			manifest.Omissions.Add(entry.At, entry.Name, `a repository at ".": that is the project's own place`)
			continue
		}
		entry.Path = clean
		if name := vet.UsableName(entry.Name); name != entry.Name {
			manifest.Omissions.Add(entry.At, name, "the name "+vet.Quote(entry.Name)+`: a name has no = " [ ] and no - in front`)
			entry.Name = name
		}
		manifest.Entries = append(manifest.Entries, entry)
	}
	return manifest, nil
}

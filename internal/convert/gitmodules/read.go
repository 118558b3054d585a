package gitmodules

import (
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
)

// FileName is where git keeps the list, from the repository's root.
const FileName = ".gitmodules"

// Read returns an entry for each submodule, under the submodule's own name and with no pin.
func Read(file convert.File) (convert.Manifest, error) {
	manifest, err := List(file)
	if err != nil {
		return manifest, err
	}
	return manifest, CheckComplete(manifest.Entries)
}

// List is Read that also returns the entries which lack a path or a URL.
func List(file convert.File) (convert.Manifest, error) {
	variables, err := scan(file)
	if err != nil {
		return convert.Manifest{}, err
	}
	var manifest convert.Manifest
	index := map[string]int{}
	for _, v := range variables {
		if v.section != "submodule" || v.subsection == "" {
			manifest.Omissions.Add(v.at, "", v.section+"."+v.key+": not a setting of a submodule")
			continue
		}
		if _, seen := index[v.subsection]; !seen {
			index[v.subsection] = len(manifest.Entries)
			manifest.Entries = append(manifest.Entries, convert.NewEntry(v.subsection, "", v.sectionAt))
		}
		if err := apply(v, &manifest.Entries[index[v.subsection]], &manifest.Omissions); err != nil {
			return manifest, err
		}
	}
	return manifest, nil
}

// CheckComplete refuses an entry that lacks a path or a URL.
func CheckComplete(entries []convert.Entry) error {
	for _, entry := range entries {
		switch {
		case entry.Path == "":
			return entry.At.Errorf("the submodule %s has no path", vet.Quote(entry.Name))
		case entry.URL == "":
			return entry.At.Errorf("the submodule %s has no url", vet.Quote(entry.Name))
		}
	}
	return nil
}

// apply lets a later value replace an earlier one, as "git submodule update" does.
func apply(v variable, entry *convert.Entry, omissions *convert.Omissions) error {
	switch v.key {
	case "path":
		entry.Path, entry.PathAt = v.value, v.at
	case "url":
		entry.URL, entry.URLAt = v.value, v.at
	case "branch":
		entry.Branch = strings.TrimPrefix(v.value, convert.BranchPrefix)
	case "shallow":
		return setShallow(v, entry)
	case "update":
		entry.Optional = v.value == "none"
		if !entry.Optional && v.value != "checkout" {
			omissions.Add(v.at, entry.Name, "update = "+vet.Quote(v.value)+": to carry your commits along, use pull or checkout --rebase")
		}
	case "ignore":
		omissions.Add(v.at, entry.Name, "ignore: components never show in the root's git status, and always in ours")
	case "fetchrecursesubmodules":
		omissions.Add(v.at, entry.Name, "fetchRecurseSubmodules: checkout and pull always fetch on demand")
	default:
		omissions.Unknown(v.at, entry.Name, v.key, []string{"path", "url", "branch", "shallow", "update", "ignore"})
	}
	return nil
}

func setShallow(v variable, entry *convert.Entry) error {
	switch value := strings.ToLower(v.value); {
	case gitconfig.IsTrue(v.value):
		entry.Depth = 1
	case slices.Contains([]string{"false", "no", "off", "0", ""}, value):
		entry.Depth = 0
	default:
		return v.at.Errorf("shallow must be true or false, not %s", vet.Quote(v.value))
	}
	return nil
}

package convert

import "github.com/scmproj/git-scmproj/meta"

// Features is a set of the component settings that only some formats can hold.
type Features uint

// The members of Features.
const (
	Subsets Features = 1 << iota
	Optional
	Depth
	NoSubmodules
	SomeSubmodules
	Links
	Description
	Bazaar
	Extensions
	Review
)

// Writable returns the entries that a format with these features can list, and what it cannot say of them.
func Writable(entries []Entry, has Features) ([]Entry, Omissions) {
	var kept []Entry
	var omissions Omissions
	for _, entry := range entries {
		if entry.VCS == meta.Bazaar && has&Bazaar == 0 {
			omissions.Add(entry.At, entry.Name, "a Bazaar component: the format lists only git repositories")
			continue
		}
		kept = append(kept, entry)
		for _, setting := range settingsOf(entry.Component) {
			if setting.used && has&setting.needs == 0 {
				omissions.Add(entry.At, entry.Name, setting.what)
			}
		}
	}
	return kept, omissions
}

type setting struct {
	used  bool
	needs Features
	what  string
}

func settingsOf(c meta.Component) []setting {
	const noFormatHasIt Features = 0
	return []setting{
		{len(c.Subsets) > 0, Subsets, "subsets: the format has no groups"},
		{c.Optional, Optional, "optional: it will always be cloned"},
		{c.Depth > 0, Depth, "depth: the whole history will be cloned"},
		{c.Submodules.None, NoSubmodules, "submodules = false: the tool's --recursive flag decides instead"},
		{len(c.Submodules.Only) > 0, SomeSubmodules, "a list of submodules: the format can ask only for all or none"},
		{len(c.Links)+len(c.Copies) > 0, Links, "link and copy: nothing will make those files, or keep them up to date"},
		{c.Description != "", Description, "description"},
		{len(WestCommands(c.Variables, WestCommandsKey)) > 0, Extensions, "west-commands: only west has extension commands"},
		{c.Review().IsRequired || c.Review().Branch != "", Review, "review and dest-branch: only repo uploads to Gerrit"},
		{c.Filter != "", noFormatHasIt, "filter: it will be a full clone"},
		{len(c.Sparse) > 0, noFormatHasIt, "sparse: all directories will be written out"},
		{c.Version != "", noFormatHasIt, "version: only the revision that was chosen is given"},
		{c.CarryPatches() != "", noFormatHasIt, meta.CarryPatchesKey + ": the other tool gets the vendor's code without those patches"},
		{hasUserVariables(c), noFormatHasIt, "user variables"},
	}
}

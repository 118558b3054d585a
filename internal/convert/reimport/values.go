package reimport

import (
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/meta"
)

const (
	componentKind = "component"
	keyPath       = "path"
	keySubsets    = "subsets"
	keyOptional   = "optional"
	keySkip       = "skip"
	keyLink       = "link"
	keyCopy       = "copy"
	keyURL        = "url"
	keyBranch     = "branch"
	keyRevision   = "revision"
	// keyPin stands for the component's line in the snapshot.
	keyPin = "pin"
	// keyName stands for the manifest's name for a component that has another.
	keyName = "name"
)

// importedKeys are the keys of project.cfg that some manifest can give. All others are the user's alone.
func importedKeys() []string {
	return []string{
		keyPath, keyURL, "vcs", keyBranch, keyRevision, keySubsets, keyOptional, "depth", "submodules", keyLink, keyCopy, "description",
		convert.WestCommandsKey, meta.ReviewKey, meta.ReviewProjectKey, meta.DestBranchKey,
	}
}

// values holds a component's settings as the editor spells them, with a line for each value of a key that repeats.
type values map[string]string

func (v values) add(key, value string) { v[key] = strings.TrimPrefix(v[key]+"\n"+value, "\n") }

func valuesOf(entry convert.Entry) (values, error) {
	scratch, err := meta.Edit(meta.ConfigPath, nil)
	if err != nil {
		return nil, err
	}
	variables := entry.Variables
	entry.Variables = nil
	entry.AddWestCommands(convert.WestCommands(variables, convert.WestCommandsKey)...)
	for name, value := range variables {
		if key := strings.ToLower(name); slices.Contains(convert.ReviewKeys(), key) {
			entry.SetVariable(key, value)
		}
	}
	if err := scratch.AddComponent(entry.Component); err != nil {
		return nil, err
	}
	v, keys := values{}, importedKeys()
	for _, setting := range scratch.Settings(meta.ComponentSection(entry.Name)) {
		if slices.Contains(keys, setting.Key) {
			v.add(setting.Key, setting.Value)
		}
	}
	if entry.Pin != "" {
		v[keyPin] = string(entry.Pin)
	}
	return v, nil
}

// differs reports whether the value of key is another than the one that base was taken from.
func (v values) differs(base sums, key string) bool { return checksum(v[key]) != base[key] }

func (v values) isEdited(base sums) bool {
	return slices.ContainsFunc(importedKeys(), func(key string) bool { return v.differs(base, key) })
}

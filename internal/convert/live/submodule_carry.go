package live

import (
	"cmp"
	"maps"
	"path"
	"slices"
	"strconv"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/convert/gitmodules"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/lookup"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/meta"
)

// CarrySubmodules implements workspace.Others.
func (Others) CarrySubmodules(was, now vcs.SubmoduleList, config []byte) ([]byte, error) {
	before, errBefore := componentsIn(was)
	after, errAfter := componentsIn(now)
	editor, err := meta.Edit(meta.ConfigPath, config)
	if err = cmp.Or(errBefore, errAfter, err); err != nil {
		return nil, err
	}
	sections := lookup.Set(editor.Sections())
	isListed := func(name string) bool { return sections[meta.ComponentSection(name)] }
	for name := range before {
		if _, stays := after[name]; !stays && isListed(name) {
			err = cmp.Or(err, editor.RemoveComponent(name))
		}
	}
	nameAt := map[string]string{}
	for _, section := range editor.Sections() {
		if section == meta.ComponentSection(section.Name) {
			nameAt[pathOf(editor, section)] = section.Name
		}
	}
	for _, name := range slices.Sorted(maps.Keys(after)) {
		old, existed := before[name]
		if isListed(name) {
			if was := pathOf(editor, meta.ComponentSection(name)); nameAt[was] == name {
				delete(nameAt, was)
			}
			err = cmp.Or(err, carrySettings(editor, old, after[name]))
			nameAt[pathOf(editor, meta.ComponentSection(name))] = name
		} else if !existed {
			err = cmp.Or(err, carryAddition(editor, after[name], nameAt[after[name].Path]))
			nameAt[after[name].Path] = name
		}
	}
	return editor.Bytes(), err
}

// componentsIn returns, by name, the submodules that git would check out.
func componentsIn(list vcs.SubmoduleList) (map[string]meta.Component, error) {
	listed, err := listSubmodules(gitmodules.FileName, list.Text)
	components, hasGitlink := map[string]meta.Component{}, lookup.Set(list.Paths)
	for _, entry := range listed {
		if hasGitlink[entry.Path] {
			components[entry.Name], err = entry.Component, cmp.Or(err, gitmodules.CheckComplete([]convert.Entry{entry}))
		}
	}
	return components, err
}

// carryAddition adds c. other names the component that is at its path already, if there is one.
func carryAddition(editor *meta.Editor, c meta.Component, other string) error {
	if other != "" {
		return refuseCarry("one side adds the submodule " + c.Name + " at " + c.Path + ", and the other the component " + other)
	}
	return editor.AddComponent(c)
}

func pathOf(editor *meta.Editor, section meta.Section) string {
	return path.Clean(cmp.Or(editor.Get(section, "path"), section.Name))
}

// carrySettings changes the keys of a component that differ between old and now.
func carrySettings(editor *meta.Editor, old, now meta.Component) error {
	section, before, after := meta.ComponentSection(now.Name), settingsOf(old), settingsOf(now)
	for _, key := range slices.Sorted(maps.Keys(after)) {
		has := editor.Get(section, key)
		if key == "path" {
			has = pathOf(editor, section)
		}
		switch {
		case before[key] == after[key] || has == after[key]:
		case has != before[key]:
			return refuseCarry("the " + key + " of " + now.Name + " is " + vet.Quote(after[key]) + " in .gitmodules on one side, and " + vet.Quote(has) + " in project.cfg on the other")
		case after[key] == "":
			editor.Unset(section, key)
		default:
			if err := editor.Set(section, key, after[key]); err != nil {
				return err
			}
		}
	}
	return nil
}

// settingsOf returns the keys of project.cfg that a .gitmodules can set.
func settingsOf(c meta.Component) map[string]string {
	settings := map[string]string{"path": c.Path, "url": c.URL, "branch": c.Branch, "depth": "", "optional": ""}
	if c.Depth != 0 {
		settings["depth"] = strconv.Itoa(c.Depth)
	}
	if c.Optional {
		settings["optional"] = "true"
	}
	return settings
}

func refuseCarry(problem string) error {
	return refusal.New(problem, "make the two agree, in a new commit on either side, and merge them")
}

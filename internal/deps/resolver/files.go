package resolver

import (
	"bytes"
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/scmproj/git-scmproj/internal/deps/manifest"
	"github.com/scmproj/git-scmproj/internal/text/textfile"
	"github.com/scmproj/git-scmproj/meta"
	"github.com/scmproj/git-scmproj/snapshot"
)

// files returns the files that have to change to record the outcome.
func (o *outcome) files(ctx context.Context) (map[string][]byte, error) {
	files := map[string][]byte{}
	for _, home := range o.project.manifests {
		for _, file := range append(slices.Collect(maps.Values(home.imported)), &home.text) {
			if file.isEdited {
				files[file.path] = file.data
			}
		}
	}
	config, err := o.config()
	if err != nil {
		return nil, err
	}
	if own := o.project.own(); own.data == nil || !bytes.Equal(config, own.data) {
		files[meta.ConfigPath] = append([]byte{}, config...)
	}
	if pins := o.pins(); !maps.Equal(pins, o.Root.Pins) {
		files[meta.SnapshotPath] = snapshot.Format(pins, o.project.config.SnapshotStyle)
	}
	if err := cmp.Or(o.addNewtFiles(ctx, files), o.addMasonLock(ctx, files)); err != nil {
		return nil, err
	}
	return files, o.dropUnchanged(ctx, files)
}

// dropUnchanged also spares a file that git checked out with other line ends.
func (o *outcome) dropUnchanged(ctx context.Context, files map[string][]byte) error {
	for file, data := range files {
		old, err := o.Root.Read(ctx, file)
		if err != nil {
			return err
		}
		if old != nil && (bytes.Equal(old, data) || bytes.Equal(textfile.WithLF(old), data)) {
			delete(files, file)
		}
	}
	return nil
}

// isDropped reports whether a component is one that the resolver added, and nothing needs any more.
func (o *outcome) isDropped(c meta.Component) bool {
	return !o.has(c.Name) && !o.project.recordOf(c.Name).isUsers()
}

func (o *outcome) config() ([]byte, error) {
	own := o.project.own()
	editor, err := meta.Edit(own.label, own.data)
	if err != nil {
		return nil, err
	}
	for _, old := range o.project.config.Components {
		if section := meta.ComponentSection(old.Name); o.isDropped(old) {
			editor.Remove(section)
		} else if !o.has(old.Name) {
			editor.Unset(section, keyResolved)
			editor.Unset(section, keyResolvedBranch)
			editor.Unset(section, keyGuessedPast)
		}
	}
	for _, c := range o.order {
		section := meta.ComponentSection(c.of.name)
		for _, setting := range o.settings(c, len(editor.Settings(section)) == 0) {
			if setting.Value == "" {
				editor.Unset(section, setting.Key)
			} else if editor.Get(section, setting.Key) != setting.Value {
				if err := editor.Set(section, setting.Key, setting.Value); err != nil {
					return nil, err
				}
			}
		}
	}
	return editor.Bytes(), nil
}

// settings lists the keys of a chosen candidate's component. An empty value takes the key out.
func (o *outcome) settings(c *candidate, isNew bool) []meta.Setting {
	rec := c.of.record
	settings := []meta.Setting{{Key: "url", Value: o.urlFor(c)}}
	if place := o.pathOf(c.of); isNew || place != rec.Path {
		settings = append(settings, meta.Setting{Key: "path", Value: place})
	}
	// What the user makes of submodules stands for as long as the version does.
	if index := c.contents.index; index != nil && c.pin == "" && (index.Submodules.None || len(index.Submodules.Only) > 0) {
		value := meta.JoinList(index.Submodules.Only)
		if index.Submodules.None {
			value = "false"
		}
		settings = append(settings, meta.Setting{Key: "submodules", Value: value})
	}
	alias := c.lockAsSource()
	var requirers, passed []string
	for _, e := range o.incoming[c.of] {
		if e.from == nil && e.Style == manifest.Alias {
			alias = e.Text
		}
		if o.isPassed(e) {
			passed = append(passed, e.requirer)
		}
		// version already says that project.cfg requires it, and an overridden requirer has no say.
		if e.from != c && (e.from != nil || e.requirer != o.project.own().title()) && !e.isOverridden() {
			requirers = append(requirers, e.requirer)
		}
	}
	if _, isDirect := o.direct[manifest.Key(c.of.name)]; rec.isUsers() && !isDirect {
		requirers = nil
	}
	return append(settings,
		meta.Setting{Key: keyResolved, Value: c.label},
		meta.Setting{Key: keyResolvedBranch, Value: c.resolvedBranch()},
		meta.Setting{Key: keyResolvedFrom, Value: alias},
		meta.Setting{Key: keyRequiredBy, Value: meta.JoinList(slices.Compact(requirers))},
		meta.Setting{Key: keyGuessedPast, Value: meta.JoinList(slices.Compact(passed))},
	)
}

// resolvedBranch keeps what is recorded for as long as the pin stays, since no remote was asked then.
func (c *candidate) resolvedBranch() string {
	if c.pin != "" {
		return c.of.record.ResolvedBranch()
	}
	return c.sideBranch
}

func (o *outcome) pins() snapshot.Pins {
	pins := snapshot.Pins{}
	maps.Copy(pins, o.Root.Pins)
	for _, old := range o.project.config.Components {
		if o.isDropped(old) {
			delete(pins, old.Name)
		}
	}
	for _, c := range o.order {
		pins[c.of.name] = o.pinOf(c)
	}
	return pins
}

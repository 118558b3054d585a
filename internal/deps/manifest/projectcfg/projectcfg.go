package projectcfg

import (
	"cmp"

	"github.com/scmproj/git-scmproj/internal/deps/manifest"
	"github.com/scmproj/git-scmproj/meta"
)

// Kind is the manifest.Kind of project.cfg.
type Kind struct{}

// Path returns where project.cfg lies.
func (Kind) Path() string { return meta.ConfigPath }

// Place returns the default of deps-dir.
func (Kind) Place() string { return "deps" }

// ParseAsk reads any constraint, and newt's forms.
func (Kind) ParseAsk(text string) (manifest.Ask, error) { return manifest.ParseAsk(cmp.Or(text, "*")) }

// Load reads a project.cfg without any personal overrides.
func Load(file string, data []byte) (*meta.Project, error) {
	config, err := meta.ParseConfig(file, data)
	if err != nil {
		return nil, err
	}
	return config.Project(nil, "")
}

// Parse reads a project.cfg.
func (k Kind) Parse(file string, data []byte) (*manifest.Manifest, error) {
	project, err := Load(file, data)
	if err != nil {
		return nil, err
	}
	m := &manifest.Manifest{Name: project.Name, Known: map[string]string{}}
	for _, c := range project.Components {
		m.Known[manifest.Key(c.Name)] = c.URL
		if c.Version == "" {
			continue
		}
		r := manifest.Requirement{Name: c.Name, URL: c.URL, At: c.At}
		if r.Ask, err = k.ParseAsk(c.Version); err != nil {
			return nil, versionLine(file, data, c).Errorf("%v", err)
		}
		if err := r.Check(); err != nil {
			return nil, err
		}
		m.Requirements = append(m.Requirements, r)
	}
	return m, nil
}

func versionLine(file string, data []byte, c meta.Component) meta.Position {
	if editor, err := meta.Edit(file, data); err == nil {
		for _, setting := range editor.Settings(meta.ComponentSection(c.Name)) {
			if manifest.Key(setting.Key) == "version" {
				return setting.At
			}
		}
	}
	return c.At
}

// Require sets the version of a component, adding it if need be.
func (Kind) Require(file string, data []byte, r manifest.Requirement) ([]byte, error) {
	editor, err := meta.Edit(file, data)
	if err != nil {
		return nil, err
	}
	if err := editor.Set(meta.ComponentSection(r.Name), "version", r.Text); err != nil {
		return nil, err
	}
	if r.URL != "" {
		err = editor.Set(meta.ComponentSection(r.Name), "url", r.URL)
	}
	return editor.Bytes(), err
}

// Drop makes the component one that is kept only while another needs it.
func (Kind) Drop(file string, data []byte, name string) ([]byte, error) {
	editor, err := meta.Edit(file, data)
	if err != nil {
		return nil, err
	}
	section := meta.ComponentSection(name)
	if editor.Get(section, "url") == "" || editor.Get(section, "required-by") == "" {
		err = editor.RemoveComponent(name)
	} else {
		editor.Unset(section, "version")
	}
	return editor.Bytes(), err
}

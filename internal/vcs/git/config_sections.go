package git

import (
	"context"
	"slices"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
)

// A Section is a section of a repository's own settings, such as [remote "fork"], with all of its keys. It is stored in the journal.
type Section struct {
	Name       string `json:"name"`
	Subsection string `json:"subsection"`
	// Keys is empty where there is no such section.
	Keys []SectionKey `json:"keys,omitempty"`
}

// A SectionKey is one line of a Section.
type SectionKey struct {
	Key   string `json:"key"`
	Value string `json:"value"`
}

// Get returns the first value of a key, or "".
func (s Section) Get(key string) string {
	if i := slices.IndexFunc(s.Keys, func(k SectionKey) bool { return k.Key == key }); i >= 0 {
		return s.Keys[i].Value
	}
	return ""
}

// Section reads a section of the repository's own settings.
func (r *Repository) Section(ctx context.Context, name, subsection string) (Section, error) {
	config, err := r.OwnSettings(ctx)
	found := Section{Name: name, Subsection: subsection}
	for _, entry := range config {
		if section, sub, key := entry.Parts(); section == name && sub == subsection {
			found.Keys = append(found.Keys, SectionKey{key, entry.Value})
		}
	}
	return found, err
}

// AddSection writes a section, unless the repository has one of that name.
func (r *Repository) AddSection(ctx context.Context, s Section) error {
	if now, err := r.Section(ctx, s.Name, s.Subsection); err != nil || len(now.Keys) > 0 {
		return err
	}
	entries := make([]gitconfig.Entry, len(s.Keys))
	for i, key := range s.Keys {
		entries[i] = gitconfig.Entry(key)
	}
	return appendSettings(files.RealPath(r.shared("config")), gitconfig.Section(s.Name, s.Subsection, entries...))
}

// RemoveSection deletes a section, unless it has been changed.
func (r *Repository) RemoveSection(ctx context.Context, s Section) error {
	if now, err := r.Section(ctx, s.Name, s.Subsection); err != nil || !slices.Equal(now.Keys, s.Keys) {
		return err
	}
	return r.editConfig(ctx, "--remove-section", "--", s.Name+"."+s.Subsection)
}

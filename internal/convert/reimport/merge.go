package reimport

import (
	"cmp"
	"maps"
	"slices"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/meta"
	"github.com/scmproj/git-scmproj/snapshot"
)

// A Request is a project's meta files, and the manifest to bring into them.
type Request struct {
	Config []byte
	Pins   snapshot.Pins
	// Source names the manifest in the project's record. With none, nothing is recorded or removed.
	Source  string
	Entries []convert.Entry
	// WestCommands are those of the manifest's own repository.
	WestCommands []string
	// Force lets the manifest win over the user's edits.
	Force bool
	// HeadAt returns the commit that the clone at a path has checked out, or "". It may be nil.
	HeadAt func(path string) snapshot.Revision
}

// A Result is the new meta files, and what changed, by the names of components.
type Result struct {
	Config []byte
	Pins   snapshot.Pins
	Style  snapshot.Style
	// Repinned is set when Pins are not those of the request.
	Repinned                bool
	Added, Updated, Removed []string
	// Names maps each entry's name to its component's, which the user may have chosen.
	Names map[string]string
	// Retargeted lists the components that have no pin and now follow something else.
	Retargeted []string
	Kept       []Kept
}

// A Kept is an edit of the user's that stands against the manifest.
type Kept struct {
	Component string `json:"component"`
	What      string `json:"what"`
}

// Merge works out the new meta files.
func Merge(request Request) (Result, error) {
	m, err := newMerger(request)
	if err != nil {
		return Result{}, err
	}
	if err := m.removeUnlisted(); err != nil {
		return Result{}, err
	}
	for _, entry := range request.Entries {
		if err := m.bringIn(entry); err != nil {
			return Result{}, err
		}
	}
	m.pinHolders()
	if err := m.bringInProject(); err != nil {
		return Result{}, err
	}
	if err := m.checkTogether(); err != nil {
		return Result{}, err
	}
	if request.Source == "" {
		m.result.Config = m.editor.Bytes()
	} else {
		m.result.Config = m.next.storeIn(m.editor, request.Source, m.last)
	}
	m.result.Repinned = !maps.Equal(request.Pins, m.result.Pins)
	return m.result, nil
}

type merger struct {
	request Request
	editor  *meta.Editor
	result  Result
	// present holds the project's components, and atPath the names of those that the manifest does not list.
	present map[string]meta.Component
	atPath  map[string]string
	// listed holds the manifest's names, and listedAt the same by their paths.
	listed   map[string]bool
	listedAt map[string]string
	// last and next are this manifest's record; elsewhere joins those of all other manifests.
	last, next, elsewhere record
}

func newMerger(request Request) (*merger, error) {
	project, err := load(request.Config)
	if err != nil {
		return nil, err
	}
	m := &merger{
		request: request, next: record{}, elsewhere: record{},
		result: Result{
			Pins: snapshot.Pins{}, Style: project.SnapshotStyle, Names: map[string]string{},
			Added: []string{}, Updated: []string{}, Removed: []string{}, Kept: []Kept{},
		},
		present: map[string]meta.Component{}, atPath: map[string]string{}, listed: map[string]bool{}, listedAt: map[string]string{},
	}
	if m.editor, err = meta.Edit(meta.ConfigPath, request.Config); err != nil {
		return nil, err
	}
	maps.Copy(m.result.Pins, request.Pins)
	records := readRecords(m.editor)
	m.last = records[request.Source]
	delete(records, request.Source)
	for _, source := range slices.Sorted(maps.Keys(records)) {
		maps.Copy(m.elsewhere, records[source])
	}
	for _, entry := range request.Entries {
		m.listed[entry.Name], m.listedAt[entry.Path] = true, entry.Name
	}
	for _, c := range project.Components {
		m.present[c.Name] = c
	}
	return m, nil
}

func load(data []byte) (*meta.Project, error) {
	config, err := meta.ParseConfig(meta.ConfigPath, data)
	if err != nil {
		return nil, err
	}
	if config.Format() == 1 {
		return nil, refusal.New("cannot import into a project in format v1", "rewrite it in format v2 first: git scmproj migrate")
	}
	return config.Project(nil, "")
}

func (m *merger) mine(name string) (values, error) {
	return valuesOf(convert.Entry{Component: m.present[name], Pin: m.result.Pins[name]})
}

// removeUnlisted takes out what this manifest once gave and gives no more, unless the user has made it theirs.
func (m *merger) removeUnlisted() error {
	for _, name := range slices.Sorted(maps.Keys(m.present)) {
		if m.listed[name] {
			continue
		}
		m.atPath[m.present[name].Path] = name
		base, successor := m.last[lineKey(name)], m.listedAt[m.present[name].Path]
		if base == nil || m.elsewhere[lineKey(name)] != nil || successor != "" && base[keyName] == checksum(successor) {
			continue
		}
		why, err := m.whyItStays(name, base)
		if err != nil {
			return err
		}
		if why != "" {
			if successor == "" {
				m.keep(name, "the manifest no longer lists it, but "+why)
			}
			continue
		}
		if err := m.editor.RemoveComponent(name); err != nil {
			return err
		}
		delete(m.atPath, m.present[name].Path)
		delete(m.result.Pins, name)
		m.result.Removed = append(m.result.Removed, name)
	}
	return nil
}

func (m *merger) whyItStays(name string, base sums) (string, error) {
	mine, err := m.mine(name)
	switch {
	case m.holdsManifest(name):
		return "it holds the manifest", err
	case mine.isEdited(base) && !m.request.Force:
		return "you have edited it", err
	}
	return "", err
}

// note puts an entry in the next record. It returns the entry's values, and the name of its component: the one of
// its name or, failing that, at its path.
func (m *merger) note(entry convert.Entry) (name string, theirs values, err error) {
	if theirs, err = valuesOf(entry); err != nil {
		return "", nil, err
	}
	name, line := entry.Name, sumsOf(theirs)
	if _, isPresent := m.present[name]; !isPresent && m.atPath[entry.Path] != "" {
		name, line[keyName] = m.atPath[entry.Path], checksum(entry.Name)
	}
	m.result.Names[entry.Name], m.next[lineKey(name)] = name, line
	return name, theirs, nil
}

// bringIn adds an entry, or merges it into its component.
func (m *merger) bringIn(entry convert.Entry) error {
	name, theirs, err := m.note(entry)
	if err != nil {
		return err
	}
	if _, isPresent := m.present[name]; isPresent {
		return m.update(name, theirs, m.base(name, entry.Name))
	}
	if m.last[lineKey(name)] != nil && !m.request.Force {
		m.keep(name, "you removed it, and it stays out")
		return nil
	}
	m.setPin(name, cmp.Or(m.holderHead(entry.Path), entry.Pin))
	m.result.Added = append(m.result.Added, name)
	return m.editor.AddComponent(entry.Component)
}

// base returns what a manifest last said of a component under any of these names, or nil.
func (m *merger) base(names ...string) sums {
	for _, r := range []record{m.last, m.elsewhere} {
		for _, name := range names {
			if base := r[lineKey(name)]; base != nil {
				return base
			}
		}
	}
	return nil
}

func (m *merger) setPin(name string, pin snapshot.Revision) {
	if delete(m.result.Pins, name); pin != "" {
		m.result.Pins[name] = pin
	}
}

func (m *merger) keep(name, what string) { m.result.Kept = append(m.result.Kept, Kept{name, what}) }

// checkTogether refuses a clash between the manifest's components and the project's own, before a file holds it.
func (m *merger) checkTogether() error {
	if len(m.present) == 0 {
		return nil
	}
	if _, err := load(m.editor.Bytes()); err != nil {
		return &refusal.Error{
			Summary: "nothing was imported: the manifest does not fit together with the components that the project has",
			Reasons: []refusal.Reason{refusal.Because("after the import", err)},
			Next:    "move the project's own component out of the way: git scmproj move COMPONENT PATH",
		}
	}
	return nil
}

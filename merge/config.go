package merge

import (
	"errors"
	"fmt"
	"maps"
	"strings"

	"github.com/scmproj/git-scmproj/internal/text/inifile"
	"github.com/scmproj/git-scmproj/internal/text/textfile"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/meta"
)

// ErrNotV2 is returned for a project.cfg that is in format v1 or does not parse. Merge it as plain text.
var ErrNotV2 = errors.New("not a project.cfg in format v2")

// A ConfigResult is a merged project.cfg.
type ConfigResult struct {
	Data []byte
	// Conflicts says in words what the user has to settle. Data has conflict markers around each,
	// except when the two sides merge into a project that is not valid, as with one path taken twice.
	Conflicts []string
}

// Config merges three project.cfg files by section and key, so that sides which each add a component
// merge cleanly. Two values for one key, or a deletion against an edit, are a conflict. The result
// has THIS's order and line ends, and the comments of both sides.
func Config(base, this, other []byte) (ConfigResult, error) {
	newline := textfile.Newline(string(this))
	var files [3]*inifile.File
	for i, data := range [...][]byte{base, this, other} {
		var err error
		if files[i], err = indexV2(data, newline); err != nil {
			return ConfigResult{}, fmt.Errorf("%w: %w", ErrNotV2, err)
		}
	}
	m := &configMerge{newline: newline, comments: newCommentQuota(files)}
	m.Data = append([]byte{}, files[1].BOM...)
	for _, sections := range align(files[0].Sections, files[1].Sections, files[2].Sections, sectionIDs) {
		m.section(sections[0], sections[1], sections[2])
	}
	m.writeComments(mergeComments(files[0].Tail, files[1].Tail, files[2].Tail))

	if len(m.Conflicts) == 0 {
		if err := validate(m.Data); err != nil && validate(this) == nil && validate(other) == nil {
			m.Conflicts = []string{"the two sides do not fit together: " + err.Error()}
		}
	}
	return m.ConfigResult, nil
}

// indexV2 reads one side, with each line ended by newline.
func indexV2(data []byte, newline string) (*inifile.File, error) {
	config, err := meta.ParseConfig("project.cfg", data)
	if err != nil {
		return nil, err
	}
	if config.Format() != 2 {
		return nil, errors.New("it is in format v1")
	}
	text := string(data)
	if own := textfile.Newline(text); own != newline {
		text = strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", own), own, newline)
	}
	if text != textfile.BOM {
		text = textfile.EndLine(text, newline)
	}
	return inifile.Parse("project.cfg", []byte(text), inifile.INI)
}

func validate(data []byte) error {
	config, err := meta.ParseConfig("project.cfg", data)
	if err == nil {
		_, err = config.Project(nil, "")
	}
	return err
}

type configMerge struct {
	ConfigResult
	newline  string
	comments commentQuota
}

// section merges the three versions of one section, each nil where it is absent.
func (m *configMerge) section(base, this, other *inifile.Section) {
	if this != nil && other != nil {
		m.mergeSection(base, this, other)
		return
	}
	present, deleter := this, "OTHER"
	if present == nil {
		present, deleter = other, "THIS"
	}
	switch {
	case base == nil:
		m.writeLead(present.Lead, present == other)
		m.write(body(present))
	case maps.Equal(values(base), values(present)):
		m.writeComments(mergeComments(base.Lead, "", present.Lead))
	default:
		m.writeComments(present.Lead)
		m.conflict(body(this), body(other), "%s was deleted by %s and edited by the other side", present.Title(), deleter)
	}
}

func (m *configMerge) mergeSection(base, this, other *inifile.Section) {
	if base == nil {
		base = &inifile.Section{}
	}
	m.writeComments(mergeComments(base.Lead, this.Lead, other.Lead))
	m.write(pick(base.Header, this.Header, other.Header))
	for _, entries := range align(pointers(base.Entries), pointers(this.Entries), pointers(other.Entries), entryIDs) {
		m.entry(this, entries[0], entries[1], entries[2])
	}
}

// entry merges the three versions of one setting, each nil where it is absent.
func (m *configMerge) entry(section *inifile.Section, base, this, other *inifile.Entry) {
	same := func(a, b *inifile.Entry) bool { return a == b || a != nil && b != nil && a.Value == b.Value }
	b, t, o := orEmpty(base), orEmpty(this), orEmpty(other)
	m.writeComments(mergeComments(b.Lead, t.Lead, o.Lead))
	switch {
	case same(this, other):
		m.write(pick(b.Text, t.Text, o.Text))
	case same(this, base):
		m.write(o.Text)
	case same(other, base):
		m.write(t.Text)
	default:
		key := t.Key
		if this == nil {
			key = o.Key
		}
		m.conflict(t.Text, o.Text, "both sides changed %s in %s", vet.Quote(key), section.Title())
	}
}

func (m *configMerge) write(text string) { m.Data = append(m.Data, text...) }

func (m *configMerge) conflict(this, other, format string, args ...any) {
	m.Data = appendConflict(m.Data, this, other, m.newline)
	m.Conflicts = append(m.Conflicts, fmt.Sprintf(format, args...))
}

// writeLead writes what stands above an added section. One that began OTHER's file gets a blank line.
func (m *configMerge) writeLead(lead string, fromOther bool) {
	if fromOther && lead == "" && len(m.Data) > len(textfile.BOM) {
		lead = m.newline
	}
	m.writeComments(lead)
}

func (m *configMerge) writeComments(lines string) { m.write(m.comments.allow(lines)) }

// pick takes OTHER's text if only OTHER changed it.
func pick(base, this, other string) string {
	if this == base {
		return other
	}
	return this
}

func body(section *inifile.Section) string {
	if section == nil {
		return ""
	}
	var text strings.Builder
	text.WriteString(section.Header)
	for _, entry := range section.Entries {
		text.WriteString(entry.Lead + entry.Text)
	}
	return text.String()
}

func values(section *inifile.Section) map[id]string {
	byID := make(map[id]string, len(section.Entries))
	for i, entryID := range entryIDs(pointers(section.Entries)) {
		byID[entryID] = section.Entries[i].Value
	}
	return byID
}

func orEmpty(entry *inifile.Entry) inifile.Entry {
	if entry == nil {
		return inifile.Entry{}
	}
	return *entry
}

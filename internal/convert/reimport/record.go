package reimport

import (
	"crypto/sha256"
	"encoding/hex"
	"maps"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/text/textfile"
	"github.com/scmproj/git-scmproj/meta"
)

const recordKind = "import"

// The lines of a record that are about [project], and in a local file [workspace]. No lineKey is like them.
const (
	projectLine   = "~project"
	workspaceLine = "~workspace"
)

// A record has a line for each component that one manifest gave, under the lineKey of its name.
type record map[string]sums

// sums maps each key that a component had to the checksum of its value.
type sums map[string]string

func checksum(text string) string {
	if text == "" {
		return ""
	}
	sum := sha256.Sum256([]byte(text))
	return hex.EncodeToString(sum[:3])
}

func sumsOf(v values) sums {
	s := sums{}
	for key, value := range v {
		s[key] = checksum(value)
	}
	return s
}

// lineKey spells a component's name as a key of project.cfg, where letter case and some characters are lost.
func lineKey(name string) string {
	key := strings.Map(func(r rune) rune {
		if r >= 'a' && r <= 'z' || r >= '0' && r <= '9' || strings.ContainsRune("/._+-", r) {
			return r
		}
		return '_'
	}, strings.ToLower(name))
	if key != name {
		key += "~" + checksum(name)
	}
	return key
}

// readRecords returns the record of each manifest that the project has imported.
func readRecords(editor *meta.Editor) map[string]record {
	records := map[string]record{}
	for _, section := range editor.Sections() {
		if section.Kind != recordKind {
			continue
		}
		records[section.Name] = record{}
		for _, line := range editor.Settings(section) {
			s := sums{}
			for field := range strings.FieldsSeq(line.Value) {
				key, sum, _ := strings.Cut(field, ":")
				s[key] = sum
			}
			records[section.Name][strings.ToLower(line.Key)] = s
		}
	}
	return records
}

// storeIn returns the text of a file with r as the record of a manifest, in place of last.
func (r record) storeIn(editor *meta.Editor, source string, last record) []byte {
	if maps.EqualFunc(r, last, maps.Equal) {
		return editor.Bytes()
	}
	editor.Remove(meta.Section{Kind: recordKind, Name: source})
	return r.appendTo(editor.Bytes(), source)
}

// appendTo adds the record to the text of a project.cfg in one piece: the editor would search the
// whole section for each line.
func (r record) appendTo(config []byte, source string) []byte {
	if len(r) == 0 {
		return config
	}
	lines := []string{
		"[" + recordKind + ` "` + source + `"]`,
		"# Checksums of what was last imported, by which the next import tells your edits. Leave them as they are.",
	}
	for _, name := range slices.Sorted(maps.Keys(r)) {
		words := []string{name, "="}
		for _, key := range slices.Sorted(maps.Keys(r[name])) {
			words = append(words, key+":"+r[name][key])
		}
		lines = append(lines, strings.Join(words, " "))
	}
	newline := textfile.Newline(string(config))
	text := strings.TrimRight(string(config), "\r\n")
	if text != "" {
		text += newline + newline
	}
	return []byte(text + strings.Join(lines, newline) + newline)
}

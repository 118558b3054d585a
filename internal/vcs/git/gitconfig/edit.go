package gitconfig

import (
	"maps"
	"slices"
	"strings"

	"sync"

	"github.com/scmproj/git-scmproj/internal/text/textfile"
)

// Edit returns the text of one file with these keys set, and without those whose value is "", as git config would leave
// it. It answers only for a file that has each header and each setting on a line of its own, as git writes them.
func Edit(text string, values map[string]string) (string, error) {
	blocks, err := blocksOf(text)
	if err != nil {
		return "", err
	}
	wanted, isWritten := make(map[string]string, len(values)), map[string]bool{}
	for key, value := range values {
		wanted[canonical(key)] = value
	}
	for _, b := range slices.Backward(blocks) {
		hadSettings := len(b.lines) > 0
		for i, line := range slices.Backward(b.lines) {
			switch value, isEdited := wanted[line.key]; {
			case !isEdited:
			case value == "" || isWritten[line.key]:
				b.lines[i].text = ""
			default:
				_, _, name := Entry{Key: line.key}.Parts()
				b.lines[i].text, isWritten[line.key] = entryLine(Entry{Key: name, Value: value}), true
			}
		}
		if hadSettings && !slices.ContainsFunc(b.lines, func(line textLine) bool { return line.text != "" }) {
			b.header = ""
		}
	}
	var edited strings.Builder
	for _, b := range blocks {
		edited.WriteString(b.header)
		for _, line := range b.lines {
			edited.WriteString(line.text)
		}
	}
	for _, key := range slices.Sorted(maps.Keys(values)) {
		if first, last := strings.Index(key, "."), strings.LastIndex(key, "."); values[key] != "" && !isWritten[canonical(key)] {
			edited.WriteString(Section(key[:first], strings.TrimPrefix(key[first:last], "."), Entry{Key: key[last+1:], Value: values[key]}))
		}
	}
	return edited.String(), nil
}

// A block is a header with the lines below it. The first of a file has no header.
type block struct {
	header string
	lines  []textLine
}

// A textLine has no key if it is blank or a comment.
type textLine struct{ key, text string }

func blocksOf(text string) ([]*block, error) {
	text = textfile.EndLine(text, "\n")
	if strings.ContainsAny(text, "\x00\r\ufeff") || strings.Contains(text, "\\\n") {
		return nil, errUnsure
	}
	blocks, section := []*block{{}}, ""
	for line := range strings.Lines(text) {
		last, content := blocks[len(blocks)-1], strings.TrimLeft(line, blanks)
		switch content[0] {
		case '\n', '#', ';':
			last.lines = append(last.lines, textLine{text: line})
		case '[':
			name, rest, ok := cutHeader(content[1:])
			if !ok || strings.TrimLeft(rest, blanks) != "\n" {
				return nil, errUnsure
			}
			blocks, section = append(blocks, &block{header: line}), name
		default:
			entry, _, ok := cutEntry(content)
			if !ok || section == "" {
				return nil, errUnsure
			}
			last.lines = append(last.lines, textLine{key: section + "." + entry.Key, text: line})
		}
	}
	return blocks, nil
}

// Section returns the text of a section, to append to a file. The subsection may be empty.
func Section(name, subsection string, entries ...Entry) string {
	if subsection != "" {
		name += ` "` + escape(subsection) + `"`
	}
	var text strings.Builder
	text.WriteString("[" + name + "]\n")
	for _, entry := range entries {
		text.WriteString(entryLine(entry))
	}
	return text.String()
}

// entryLine writes an entry whose key is only its name.
func entryLine(entry Entry) string {
	value := escape(entry.Value)
	if strings.ContainsAny(value, "#;\r") || value != strings.TrimSpace(value) {
		value = `"` + value + `"`
	}
	return "\t" + entry.Key + " = " + value + "\n"
}

var escaper = sync.OnceValue(func() *strings.Replacer { return strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`, "\t", `\t`) })

func escape(text string) string { return escaper().Replace(text) }

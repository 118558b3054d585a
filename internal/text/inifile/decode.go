package inifile

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/go-ini/ini"

	"github.com/scmproj/git-scmproj/internal/text/textfile"
)

const (
	// batchSize is how many values go-ini gets in one call. A call has a fixed cost, and within one
	// it compares each key with all before it.
	batchSize = 64
	// lineBreak stands for a line end within a value, since go-ini copies the whole value again for
	// each of its lines. No file that is read holds this byte.
	lineBreak = "\x00"
)

// decodeValues has go-ini read the Value of every entry. With an error comes the line that it is near.
func (f *File) decodeValues() (line int, err error) {
	var entries []*Entry
	for _, section := range f.Sections {
		for i := range section.Entries {
			entries = append(entries, &section.Entries[i])
		}
	}
	for batch := range slices.Chunk(entries, batchSize) {
		if err := decode(batch...); err != nil {
			return batch[0].Line, err
		}
	}
	return 0, nil
}

// decode sets each entry's Value. go-ini gets the values under numbers, as it would merge equal
// keys, and without their comments, as it would find one inside quotes.
func decode(entries ...*Entry) error {
	var source []byte
	for i, entry := range entries {
		source = append(strconv.AppendInt(source, int64(i), 10), '=')
		source = append(append(source, forGoINI(entry.written())...), '\n')
	}
	file, err := ini.LoadSources(ini.LoadOptions{IgnoreContinuation: true, IgnoreInlineComment: true}, source)
	if err != nil {
		return fmt.Errorf("cannot read the values from here on: %w", err)
	}
	for i, key := range file.Section("").Keys() {
		entries[i].Value = strings.ReplaceAll(key.Value(), lineBreak, "\n")
	}
	return nil
}

// forGoINI puts a value on one line, and in go-ini's triple quotes where the two syntaxes differ:
// go-ini lacks ConfigObj's three single quotes, and takes a backtick for a quote.
func forGoINI(written string) string {
	if len(openingQuote(written)) == 3 {
		inner := strings.ReplaceAll(written[3:len(written)-3], textfile.Newline(written), "\n")
		return `"""` + strings.ReplaceAll(inner, "\n", lineBreak) + `"""`
	}
	if strings.HasPrefix(written, "`") {
		return `"""` + written + `"""`
	}
	return written
}

// Bool reads true or false in the spellings that INI files use, in any letter case.
func Bool(value string) (truth, ok bool) {
	key := ini.Empty().Section("").Key("value")
	key.SetValue(strings.ToLower(value))
	truth, err := key.Bool()
	return truth, err == nil
}

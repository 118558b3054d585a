package gitattr

import (
	"fmt"
	"maps"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs/git/wildmatch"
)

// The values of "name" and "-name". No file can spell them, as a blank ends a value.
const (
	Set   = " set"
	Unset = " unset"
)

// Values are those of one path, by attribute. One that is not specified is "".
type Values map[string]string

type assignment struct{ name, value string }

type rule struct {
	pattern             wildmatch.Pattern
	isAnchored, forDirs bool
	assignments         []assignment
}

// Rules are those of one repository, for some attributes.
type Rules struct {
	wanted []string
	byDir  map[string][]rule
	macros map[string][]assignment
	// declined has the lines whose patterns only git can judge.
	declined []declinedLine
}

type declinedLine struct {
	err         error
	assignments []assignment
}

// Parse reads the texts of the .gitattributes files, by their paths. It fails for a pattern that it cannot judge, if that
// bears on a wanted attribute.
func Parse(files map[string]string, wanted ...string) (*Rules, error) {
	r := &Rules{wanted: wanted, byDir: map[string][]rule{}, macros: map[string][]assignment{"binary": {{"text", Unset}}}}
	for _, file := range slices.Sorted(maps.Keys(files)) {
		for i, line := range strings.Split(strings.TrimPrefix(files[file], "\ufeff"), "\n") {
			r.add(file, i+1, strings.Trim(line, " \t\r"))
		}
	}
	for dir, rules := range r.byDir {
		r.byDir[dir] = slices.DeleteFunc(rules, func(one rule) bool { return !slices.ContainsFunc(one.assignments, r.matters) })
	}
	for _, line := range r.declined {
		if slices.ContainsFunc(line.assignments, r.matters) {
			return nil, line.err
		}
	}
	return r, nil
}

func (r *Rules) matters(a assignment) bool {
	return slices.Contains(r.wanted, a.name) || r.macros[a.name] != nil
}

func (r *Rules) add(file string, number int, line string) {
	const longestLine = 2047
	end := strings.IndexAny(line, " \t")
	if end < 0 || line[0] == '#' || len(line) > longestLine {
		return
	}
	glob := line[:end]
	if quoted, err := strconv.QuotedPrefix(line); err == nil && line[0] == '"' {
		glob, _ = strconv.Unquote(quoted)
		end = len(quoted)
	}
	assignments := parseAssignments(line[end:])
	if name, isMacro := strings.CutPrefix(glob, "[attr]"); isMacro {
		if path.Dir(file) == "." {
			r.macros[name] = assignments
		}
		return
	}
	// git passes over a negative pattern.
	if strings.HasPrefix(glob, "!") {
		return
	}
	bare, forDirs := strings.CutSuffix(glob, "/")
	pattern, isSure := wildmatch.Compile(plainer(strings.TrimPrefix(bare, "/")))
	if !isSure {
		r.declined = append(r.declined, declinedLine{fmt.Errorf("%s:%d: the pattern %q is of a form that is not supported", file, number, glob), assignments})
		return
	}
	r.byDir[path.Dir(file)] = append(r.byDir[path.Dir(file)], rule{pattern, strings.Contains(bare, "/"), forDirs, assignments})
}

// plainer respells the common forms that wildmatch declines: "**" beside other text, and named classes.
func plainer(glob string) string {
	if !strings.Contains(glob, "**") && !strings.Contains(glob, "[:") {
		return glob
	}
	segments, stars := strings.Split(glob, "/"), regexp.MustCompile(`\*\*+`)
	for i, segment := range segments {
		if segment != "**" {
			segments[i] = stars.ReplaceAllString(segment, "*")
		}
	}
	return strings.NewReplacer("[:space:]", " \t\n\r", "[:blank:]", " \t", "[:digit:]", "0-9", "[:upper:]", "A-Z", "[:lower:]", "a-z",
		"[:alpha:]", "A-Za-z", "[:alnum:]", "0-9A-Za-z", "[:xdigit:]", "0-9A-Fa-f").Replace(strings.Join(segments, "/"))
}

func parseAssignments(text string) (assignments []assignment) {
	for word := range strings.FieldsSeq(text) {
		name, value, hasValue := strings.Cut(word, "=")
		switch {
		case word[0] == '-':
			name, value = name[1:], Unset
		case word[0] == '!':
			name, value = name[1:], ""
		case !hasValue:
			value = Set
		}
		assignments = append(assignments, assignment{name, value})
	}
	return assignments
}

// Of returns the values of a clean path. The nearest file and its last line decide.
func (r *Rules) Of(name string, isDir bool) (values Values) {
	for end := len(name); end > 0; {
		end = strings.LastIndexByte(name[:end], '/')
		dir := "."
		if end >= 0 {
			dir = name[:end]
		}
		for _, one := range slices.Backward(r.byDir[dir]) {
			subject := name[end+1:]
			if !one.isAnchored {
				subject = path.Base(name)
			}
			if (isDir || !one.forDirs) && one.pattern.Match(subject) {
				values = r.fill(values, one.assignments)
			}
		}
	}
	return values
}

func (r *Rules) fill(values Values, assignments []assignment) Values {
	if values == nil {
		values = Values{}
	}
	for _, a := range slices.Backward(assignments) {
		if _, isDecided := values[a.name]; isDecided {
			continue
		}
		if values[a.name] = a.value; a.value == Set {
			r.fill(values, r.macros[a.name])
		}
	}
	return values
}

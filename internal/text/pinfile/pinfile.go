package pinfile

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/scmproj/git-scmproj/internal/text/textfile"
	"github.com/scmproj/git-scmproj/internal/text/vet"
)

// maxPins leaves room for a project of the largest size and the pins of its former components.
const maxPins = 100_000

// ConflictCause is the Cause of the error about conflict markers.
const ConflictCause = "the snapshot has an unresolved merge conflict"

// A Pin is one line.
type Pin struct {
	Name, ID string
	line     int
}

// Parse returns each name once, in order.
func Parse(file string, data []byte) ([]Pin, *textfile.Error) {
	text, err := textfile.Decode(file, data)
	if bad, ok := errors.AsType[*textfile.Error](err); ok {
		return nil, bad
	}
	pins := make([]Pin, 0, min(strings.Count(text, "="), maxPins))
	for number, line := range textfile.Lines(text) {
		if strings.TrimSpace(line) == "" {
			continue
		}
		name, id, err := parseLine(line)
		switch {
		case err != nil && textfile.IsConflictMarker(line):
			return nil, &textfile.Error{File: file, Line: number, Cause: ConflictCause, Fix: "resolve it with: git scmproj snapshot --resolve"}
		case err != nil:
			return nil, &textfile.Error{File: file, Line: number, Cause: err.Error(), Fix: "each line is: name = revision-id"}
		case len(pins) == maxPins:
			return nil, &textfile.Error{File: file, Line: number, Cause: fmt.Sprintf("the snapshot has more than the limit of %d pins", maxPins)}
		}
		pins = append(pins, Pin{name, id, number})
	}
	Sort(pins)
	for i := 1; i < len(pins); i++ {
		if a, b := pins[i-1], pins[i]; a.Name == b.Name && a.ID != b.ID {
			cause := fmt.Sprintf("%s is pinned to another revision on line %d", vet.Quote(a.Name), min(a.line, b.line))
			return nil, &textfile.Error{File: file, Line: max(a.line, b.line), Cause: cause, Fix: "delete one of the two lines"}
		}
	}
	return slices.CompactFunc(pins, func(a, b Pin) bool { return a.Name == b.Name }), nil
}

func parseLine(line string) (name, id string, err error) {
	name, id, found := strings.Cut(line, "=")
	if !found {
		return "", "", fmt.Errorf("%s is not a pin: it has no '='", vet.Quote(strings.TrimSpace(line)))
	}
	name, id = strings.TrimSpace(name), strings.TrimSpace(id)
	if err := vet.Name(name); err != nil {
		return "", "", err
	}
	switch {
	case IsGitID(id):
		return name, id, nil
	case IsGitID(strings.ToLower(id)):
		return name, strings.ToLower(id), nil
	case id == "":
		return "", "", fmt.Errorf("%s has no revision id", vet.Quote(name))
	case strings.ContainsFunc(id, unicode.IsSpace):
		return "", "", fmt.Errorf("the revision id %s holds a space", vet.Quote(id))
	}
	return name, id, vet.Argument("revision id", id)
}

// IsGitID reports whether id has the form of a full git commit id.
func IsGitID(id string) bool {
	// A bit mask, because whether the next character is a digit or a letter cannot be predicted.
	const hexDigits uint64 = 0x3ff | 0x3f<<('a'-'0')
	valid := uint64(1)
	for i := range len(id) {
		valid &= hexDigits >> (id[i] - '0')
	}
	return valid == 1 && (len(id) == 40 || len(id) == 64)
}

// Sort orders pins by the bytes of the name.
func Sort(pins []Pin) {
	slices.SortFunc(pins, func(a, b Pin) int { return strings.Compare(a.Name, b.Name) })
}

// Append writes the pin's line, or nothing if it has no ID.
func (p Pin) Append(data []byte) []byte {
	if p.ID == "" {
		return data
	}
	return append(append(append(append(data, p.Name...), " = "...), p.ID...), '\n')
}

package snapshot

import (
	"errors"
	"fmt"
	"strings"
	"unicode"

	"github.com/scmproj/git-scmproj/internal/textfile"
	"github.com/scmproj/git-scmproj/internal/vet"
)

// maxPins leaves room for a project of the largest size and the pins of its former components.
const maxPins = 100_000

// Parse reads a snapshot. Lines may be blank, unsorted or repeated. file is only used in errors,
// which are of type *Error.
func Parse(file string, data []byte) (Pins, error) {
	text, err := textfile.Decode(file, data)
	if bad, ok := errors.AsType[*textfile.Error](err); ok {
		return nil, &Error{File: file, Line: bad.Line, Cause: bad.Cause, Fix: bad.Fix}
	}
	pins := make(Pins, min(strings.Count(text, "="), maxPins))
	entries := 0
	for number, line := range textfile.Lines(text) {
		if strings.TrimSpace(line) == "" {
			continue
		}
		name, id, err := parseLine(line)
		switch entries++; {
		case err != nil && textfile.IsConflictMarker(line):
			return nil, &Error{file, number, ErrConflict.Error(), "settle it with: git scmproj snapshot --resolve", ErrConflict}
		case err != nil:
			return nil, &Error{File: file, Line: number, Cause: err.Error(), Fix: "each line is: name = revision-id"}
		case entries > maxPins:
			return nil, &Error{File: file, Line: number, Cause: fmt.Sprintf("the snapshot has more than the limit of %d pins", maxPins)}
		}
		if earlier, pinned := pins[name]; pinned && earlier != id {
			cause := fmt.Sprintf("%s is pinned to another revision on line %d", vet.Quote(name), firstLine(text, name))
			return nil, &Error{File: file, Line: number, Cause: cause, Fix: "delete one of the two lines"}
		}
		pins[name] = id
	}
	return pins, nil
}

func parseLine(line string) (string, Revision, error) {
	name, id, found := strings.Cut(line, "=")
	if !found {
		return "", "", fmt.Errorf("%s is not a pin: it has no '='", vet.Quote(strings.TrimSpace(line)))
	}
	name, id = strings.TrimSpace(name), strings.TrimSpace(id)
	if err := vet.Name(name); err != nil {
		return "", "", err
	}
	switch {
	case Revision(id).IsGit():
		return name, Revision(id), nil
	case Revision(strings.ToLower(id)).IsGit():
		return name, Revision(strings.ToLower(id)), nil
	case id == "":
		return "", "", fmt.Errorf("%s has no revision id", vet.Quote(name))
	case strings.ContainsFunc(id, unicode.IsSpace):
		return "", "", fmt.Errorf("the revision id %s holds a space", vet.Quote(id))
	}
	return name, Revision(id), vet.Argument("revision id", id)
}

func firstLine(text, name string) int {
	for number, line := range textfile.Lines(text) {
		if key, _, _ := strings.Cut(line, "="); strings.TrimSpace(key) == name {
			return number
		}
	}
	return 0
}

package gerrit

import (
	"fmt"
	"strconv"
	"strings"
)

const changeRefs = "refs/changes/"

// A Change is one patch set of a change. PatchSet is 0 for the newest.
type Change struct {
	Number, PatchSet int
}

// ParseChange reads CHANGE or CHANGE/PATCHSET.
func ParseChange(text string) (Change, bool) {
	number, patchSet, hasPatchSet := strings.Cut(text, "/")
	change := Change{Number: readNumber(number), PatchSet: readNumber(patchSet)}
	return change, change.Number > 0 && (change.PatchSet > 0 || !hasPatchSet)
}

// readNumber returns 0 for any other text.
func readNumber(text string) int {
	number, err := strconv.ParseUint(text, 10, 31)
	if err != nil {
		return 0
	}
	return int(number)
}

// refs is the prefix of its patch sets.
func (c Change) refs() string { return fmt.Sprintf("%s%02d/%d/", changeRefs, c.Number%100, c.Number) }

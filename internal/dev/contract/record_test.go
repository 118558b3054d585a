package contract

import (
	"flag"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "add what is new to the record")

const checkoutRoot = "../../.."

// hold fails for each line of the record that is gone, and for each new one that is not recorded yet.
// A missing record fails under -update too, or deleting the file would be a way to drop lines.
func hold(t *testing.T, name string, now []string) {
	t.Helper()
	file := filepath.Join("testdata", name)
	data, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	recorded := strings.FieldsFunc(string(data), func(r rune) bool { return r == '\n' || r == '\r' })
	gone, added := compare(recorded, now)
	for _, line := range gone {
		t.Errorf("a release has this, so it must stay: %s", line)
	}
	if !*update {
		for _, line := range added {
			t.Errorf("this is new, and will have to stay; to record it, go test ./internal/dev/contract -update: %s", line)
		}
	} else if !t.Failed() {
		if err := os.WriteFile(file, []byte(strings.Join(sortedSet(now), "\n")+"\n"), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func compare(recorded, now []string) (gone, added []string) {
	for _, line := range recorded {
		if !slices.ContainsFunc(now, func(current string) bool { return keepsPromise(current, line) }) {
			gone = append(gone, line)
		}
	}
	for _, line := range sortedSet(now) {
		if !slices.Contains(recorded, line) {
			added = append(added, line)
		}
	}
	return gone, added
}

// keepsPromise lets an optional JSON field become one that is always there, and a document gain fields.
func keepsPromise(current, recorded string) bool {
	if command, fields, isOutline := strings.Cut(recorded, together); isOutline {
		have, isSameCommand := strings.CutPrefix(current, command+together)
		return isSameCommand && !slices.ContainsFunc(strings.Fields(fields), func(field string) bool {
			return !slices.Contains(strings.Fields(have), field)
		})
	}
	return current == recorded || current+optional == recorded
}

func sortedSet(lines []string) []string { return slices.Compact(slices.Sorted(slices.Values(lines))) }

func TestALostOrChangedLineIsGone(t *testing.T) {
	gone, added := compare(
		[]string{"a: firm string optional", "a: kept string", "a: loose string", "a: lost string", "a: retyped string"},
		[]string{"a: firm string", "a: kept string", "a: loose string optional", "a: retyped number"})
	if want := []string{"a: loose string", "a: lost string", "a: retyped string"}; !slices.Equal(gone, want) {
		t.Errorf("gone are %q, want %q", gone, want)
	}
	if want := []string{"a: firm string", "a: loose string optional", "a: retyped number"}; !slices.Equal(added, want) {
		t.Errorf("added are %q, want %q", added, want)
	}
}

func TestDocumentsMayMergeButNotLoseAField(t *testing.T) {
	recorded := []string{"a: (together) dryRun files", "a: (together) dryRun started"}
	if gone, _ := compare(recorded, []string{"a: (together) dryRun files started"}); gone != nil {
		t.Errorf("after a merge, gone are %q", gone)
	}
	gone, _ := compare(recorded, []string{"a: (together) dryRun files", "a: (together) started", "b: (together) dryRun started"})
	if want := recorded[1:]; !slices.Equal(gone, want) {
		t.Errorf("gone are %q, want %q", gone, want)
	}
}

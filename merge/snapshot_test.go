package merge_test

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/scmproj/git-scmproj/merge"
	"github.com/scmproj/git-scmproj/meta"
	"github.com/scmproj/git-scmproj/snapshot"
)

// table has every case of the merge in docs/reference/merging.md: base, THIS, OTHER, result, and
// the pin that a conflict drops.
var table = []string{
	"aaaa-", "abbb-", "-bbb-", "a----", "-----",
	"aabb-", "abab-", "-b-b-", "--bb-", "aa---", "a-a--",
	"abcbc", "-bcbc", "a-c-c", "ab--b",
}

func TestSnapshotAgreesWithTheTable(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rows := rapid.MapOf(rapid.StringMatching(`[a-cé/.]{1,4}`), rapid.SampledFrom(table)).Draw(t, "rows")
		columns := [5]snapshot.Pins{{}, {}, {}, {}, {}}
		for name, row := range rows {
			ids := rapid.SliceOfNDistinct(rapid.StringMatching(`[0-9a-f]{40}|[a-z]{1,5}@x-[0-9]{3}`), 3, 3, rapid.ID).Draw(t, "ids")
			for i, letter := range row {
				if letter != '-' {
					columns[i][name] = snapshot.Revision(ids[letter-'a'])
				}
			}
		}
		style := rapid.SampledFrom([]snapshot.Style{snapshot.Compact, snapshot.Spaced}).Draw(t, "style")
		text := func(column int) []byte { return snapshot.Format(columns[column], style) }

		result, err := merge.Snapshot(text(0), text(1), text(2), merge.Options{Style: style})
		if err != nil || string(result.Data) != string(text(3)) || len(result.Unresolved) > 0 {
			t.Fatalf("got %+v, %v; want\n%s", result, err, text(3))
		}
		dropped := snapshot.Pins{}
		for _, c := range result.Settled {
			dropped[c.Name] = c.Dropped()
		}
		if !maps.Equal(dropped, columns[4]) {
			t.Fatalf("dropped %v, want %v", dropped, columns[4])
		}
		if pins, conflicts := merge.Pins(columns[0], columns[1], columns[2]); !maps.Equal(pins, columns[3]) || !slices.Equal(conflicts, result.Settled) {
			t.Fatalf("Pins gave %v, %v", pins, conflicts)
		}

		strict, err := merge.Snapshot(text(0), text(1), text(2), merge.Options{Policy: meta.PolicyStrict, Style: style})
		if err != nil || !slices.Equal(strict.Unresolved, result.Settled) {
			t.Fatalf("strict left %v, %v; want %v", strict.Unresolved, err, result.Settled)
		}
		if _, err := snapshot.Parse("", strict.Data); errors.Is(err, snapshot.ErrConflict) != (len(dropped) > 0) {
			t.Fatalf("strict wrote\n%s", strict.Data)
		}
	})
}

func TestAncestryTakesTheDescendantAndMarksTheRest(t *testing.T) {
	options := merge.Options{
		Policy: meta.PolicyAncestry,
		Descends: func(_ string, descendant, ancestor snapshot.Revision) bool {
			return descendant == "child" && ancestor == "parent"
		},
	}
	result, err := merge.Snapshot(
		[]byte("a = 0\nb = 0\nc = 0\nd = 0\ne = 0\n"),
		[]byte("a = child\nb = parent\nc = left\nd = child\ne = 1\n"),
		[]byte("a = parent\nb = child\nc = right\ne = 0\n"), options)
	const want = "a = child\nb = child\n" +
		"<<<<<<< ours\nc = left\n=======\nc = right\n>>>>>>> theirs\n" +
		"<<<<<<< ours\nd = child\n=======\n>>>>>>> theirs\ne = 1\n"
	if err != nil || string(result.Data) != want || len(result.Unresolved) != 2 || len(result.Settled) != 0 {
		t.Errorf("got %v, %v, %v\n%s", result.Settled, result.Unresolved, err, result.Data)
	}
}

func TestASideThatDoesNotParseConflictsWhole(t *testing.T) {
	result, err := merge.Snapshot([]byte("a = 0\n"), []byte("a = 1\n"), []byte("a = 2\noops"), merge.Options{})
	bad, _ := errors.AsType[*snapshot.Error](err)
	if bad == nil || bad.File != "OTHER" || bad.Line != 2 {
		t.Errorf("error = %v", err)
	}
	if want := "<<<<<<< ours\na = 1\n=======\na = 2\noops\n>>>>>>> theirs\n"; string(result.Data) != want {
		t.Errorf("got\n%s", result.Data)
	}
}

func TestStyleFollowsTheSides(t *testing.T) {
	for _, c := range []struct{ base, this, other, want string }{
		{"a = 0\n\nb = 0\n", "a = 1\r\n\r\nb = 0\r\n", "a = 0\n\nb = 1\n", "a = 1\n\nb = 1\n"},
		{"a = 0\nb = 0\n", "a = 1\nb = 0\n", "a = 0\n\nb = 1\n", "a = 1\n\nb = 1\n"},
		{"a = 0\nb = 0\n", "\nb = 0\n\n\na = 1\n", "a = 0\nb = 1\n", "a = 1\nb = 1\n"},
	} {
		if result, err := merge.Snapshot([]byte(c.base), []byte(c.this), []byte(c.other), merge.Options{}); string(result.Data) != c.want {
			t.Errorf("%q: got %q, %v", c, result.Data, err)
		}
	}
}

func BenchmarkSnapshotOf50000(b *testing.B) {
	var sides [3][]byte
	for side := range sides {
		pins := snapshot.Pins{}
		for i := range 50_000 {
			pins[fmt.Sprintf("libs/component-%d", i)] = snapshot.Revision(fmt.Sprintf("%040x", i+i%(side+1)))
		}
		sides[side] = snapshot.Format(pins, snapshot.Compact)
	}
	for b.Loop() {
		if _, err := merge.Snapshot(sides[0], sides[1], sides[2], merge.Options{}); err != nil {
			b.Fatal(err)
		}
	}
}

package trial

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/patch/record"
	"github.com/scmproj/git-scmproj/internal/sys/proc"
)

func TestScrubWithholdsQuotesOfSecretLines(t *testing.T) {
	secrets := []string{"\tint rate = margin * 3;", "}", ""}
	output := []string{"io.c:7: error: expected ')'", "    7 |   int rate =  margin*3;", "rate = margin", "make: } failed"}
	want := []string{output[0], withheld, withheld, output[3]}
	if got := Scrub(output, secrets); !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestScrubMasksAPasswordThatItWouldCutShort(t *testing.T) {
	output := []string{"cannot reach https://me:" + strings.Repeat("x", keptRunes) + "@example.com/a"}
	if got := Scrub(output, nil); got[0] != "cannot reach https://me:***@example.com/a" {
		t.Errorf("got %q", got)
	}
}

func TestTheNoisiestFailureFitsIntoARecord(t *testing.T) {
	dir := t.TempDir()
	line := strings.Repeat("<\x01", 1000)
	test := Test{Runner: &proc.Runner{}, Command: `yes "$LINE" | head -n 500; exit 3`, Env: []string{"LINE=" + line}, Log: filepath.Join(dir, "log")}
	outcome, err := test.Run(t.Context(), dir)
	if err != nil || outcome.Result != record.Failed || outcome.Status != 3 || len(outcome.Output) != keptLines {
		t.Fatalf("got %s, status %d, %d lines, %v", outcome.Result, outcome.Status, len(outcome.Output), err)
	}
	outcome.Output = Scrub(outcome.Output, nil)
	const id = "3f786850e387550fdab836ed7e6dc881de23001b"
	if _, err := record.Encode(record.Record{Kind: record.Report, From: "tester@example.com", Patch: "reads", Tip: id, Base: id, Outcome: outcome}); err != nil {
		t.Error(err)
	}
}

func TestATestThatIsKilledFails(t *testing.T) {
	dir := t.TempDir()
	outcome, err := Test{Runner: &proc.Runner{}, Command: "kill -9 $$", Log: filepath.Join(dir, "log")}.Run(t.Context(), dir)
	if err != nil || outcome.Result != record.Failed {
		t.Errorf("got %+v, %v", outcome, err)
	}
}

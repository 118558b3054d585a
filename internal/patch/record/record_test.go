package record

import (
	"reflect"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/snapshot"
)

const (
	id     = "3f786850e387550fdab836ed7e6dc881de23001b"
	report = `{"format": 1, "kind": "report", "from": "tester@example.com", "patch": "reads", "tip": "` + id + `", "base": "` + id + `", "result": "conflict"}`
)

func TestEncodeReadsBack(t *testing.T) {
	want := Record{
		Kind: Report, From: "tester@example.com", Branch: "release/2.x", Tip: id, Base: id,
		Outcome: Outcome{Result: Failed, Status: 2, Output: []string{"FAIL \x1b[31m<é>"}},
	}
	data, err := Encode(want)
	if err != nil {
		t.Fatal(err)
	}
	got, err := Parse(data)
	if want.Format, want.Time = Format, got.Time; err != nil || got.Time.IsZero() || !reflect.DeepEqual(got, want) {
		t.Errorf("read back %+v, %v", got, err)
	}
}

func TestEncodeRefusesWhatNobodyWouldRead(t *testing.T) {
	request := Record{Kind: Request, From: "maintainer@example.com", Patch: "reads", Tip: id, To: []string{"tester@example.com"}}
	request.Message = strings.Repeat("x", MaxSize)
	if _, err := Encode(request); err == nil || !strings.Contains(err.Error(), "the limit") {
		t.Errorf("got %v", err)
	}
}

func TestParseAcceptsWhatMailersAndLaterReleasesAdd(t *testing.T) {
	for _, text := range []string{"\ufeff" + report + "\r\n", strings.Replace(report, "{", `{"colour": [1],`, 1)} {
		if r, err := Parse([]byte(text)); err != nil || r.Result != Conflict {
			t.Errorf("%q: %+v, %v", text, r, err)
		}
	}
}

func TestParseSaysWhatIsWrong(t *testing.T) {
	for _, c := range []struct{ old, replacement, want string }{
		{`"format": 1`, `"format": 2`, "upgrade"},
		{`"format": 1,`, ``, "no format number"},
		{`"report"`, `"order"`, "is not known"},
		{`"conflict"`, `"fine"`, "lacks a field"},
		{`"patch": "reads"`, `"patch": "reads", "branch": "main"`, "lacks a field"},
		{`"reads"`, `"--keep"`, "cannot name a patch"},
		{`"reads"`, `"a/../b"`, "cannot name a patch"},
		{`"reads"`, `7`, "no record"},
		{`tester@`, `tester\n@`, "no email address"},
		{`"tip": "`, `"tip": "--all `, "no commit id"},
		{`"base": "`, `"base": "HEAD~`, "no commit id"},
		{`{`, `{` + strings.Repeat(" ", MaxSize), "the limit"},
		{`{`, "\xff\xfe{", "UTF-16"},
	} {
		if _, err := Parse([]byte(strings.Replace(report, c.old, c.replacement, 1))); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.40q for %q: got %v, want %q", c.replacement, c.old, err, c.want)
		}
	}
}

// FuzzParse checks that what reaches git from an accepted record cannot be taken for an option, and that the
// record can be written again.
func FuzzParse(f *testing.F) {
	f.Add([]byte(report))
	f.Add([]byte(`{"format":1,"kind":"request","from":"a@b","time":"2020-01-02T03:04:05Z","patch":"p","tip":"` + id + `","to":["c@d"],"message":"m"}`))
	f.Add([]byte(`{"format":1,"kind":"release","from":"a@b","patch":"p","branch":"main","tip":"` + id + `","commit":"` + id + `","commits":["` + id + `"]}`))
	f.Fuzz(func(t *testing.T, data []byte) {
		r, err := Parse(data)
		if err != nil {
			return
		}
		for _, rev := range append([]snapshot.Revision{r.Tip, r.Base, r.Commit}, r.Commits...) {
			if rev != "" && !rev.IsGit() {
				t.Errorf("accepted the id %q", rev)
			}
		}
		if strings.HasPrefix(r.Patch, "-") || strings.HasPrefix(r.Branch, "-") || strings.ContainsAny(r.Patch+r.Branch+r.From, " \n\x1b") {
			t.Errorf("accepted %+v", r)
		}
		// Escapes may make it too large to write.
		if written, err := Encode(r); err == nil {
			if again, err := Parse(written); err != nil || again.From != r.From || again.Patch != r.Patch || again.Message != r.Message {
				t.Errorf("%+v reads back as %+v, %v", r, again, err)
			}
		}
	})
}

package version

import (
	"cmp"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func must(t *testing.T, text string) Version {
	t.Helper()
	v, err := Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return v
}

func TestOrder(t *testing.T) {
	for _, rising := range []string{
		"1.0a1 1.0a2.dev456 1.0a2 1.0a2.1.dev456 1.0a2.1 1.0b1.dev456 1.0b2 1.0b2.post345 1.0c1.dev456 1.0c1 1.0rc2 1.0.dev456 1.0 1.0.post456.dev34 1.0.post456",
		"0.9 v1.2.0-alpha v1.2.0-alpha.1 v1.2.0-beta.2 v1.2.0-beta.11 v1.2.0-rc.1 v1.2.0-rc2 v1.2.0 1.2.0.1 1.9 1.10 2",
	} {
		texts := strings.Fields(rising)
		for i, a := range texts {
			for j, b := range texts {
				if got := Compare(must(t, a), must(t, b)); got != cmp.Compare(i, j) {
					t.Errorf("Compare(%s, %s) = %d", a, b, got)
				}
			}
		}
	}
	for _, same := range []string{"1.2.0", "v1.2", "V1.2.0.0", "1.2.0+build.7"} {
		if !must(t, "1.2").Equal(must(t, same)) {
			t.Errorf("1.2 differs from %s", same)
		}
	}
}

func TestWhatIsNoVersion(t *testing.T) {
	for _, text := range []string{"", "v", "1.", "1..2", ".1", "a1", "1.0-", "1.0+", "1.0 ", "v1.5.0-cypress", "TF-Mv1.2-integ", "1.0-2.0", "99999999999999999999"} {
		if v, err := Parse(text); err == nil {
			t.Errorf("Parse(%q) = %v", text, v)
		}
	}
	for _, text := range []string{"1.2", "v1.2.3", "1.2.3.4", "1.2.3rc1", "1.2.x"} {
		if _, err := ParseTriple(text); err == nil {
			t.Errorf("%q passed for a.b.c", text)
		}
	}
}

func TestConstraints(t *testing.T) {
	for _, c := range []struct{ text, allowed, tolerated, refused string }{
		{"*", "0.1 9.0a1", "", ""},
		{"(>=1.0,!=3.0,<=3.1)", "1.0 2.2 3.1 3.1.5", "3.2 3.10 4.0", "0.9 1.0rc1 3.0 3.0.7 3.0rc1"},
		{"2.0-2.5,3.0", "2.0 2.5 2.5.9 3.0 3.0.7", "2.6 3.1", "1.9"},
		{"3.1", "3.1 3.1.4 3.1.post1", "3.10 3.2", "3.0 3.1rc1"},
		{">= 1.0.0 < 2.0.0", "1.0 1.99", "2.0 2.0rc1", "0.9"},
		{">3.0", "3.1", "", "3.0 3.0.7"},
		{"^1.2", "1.2 1.9", "2.0 2.0a1", "1.1"},
		{"^0.2.3", "0.2.3 0.2.9", "0.3", "0.2.2"},
		{"~1.2", "1.2 1.2.9", "1.3", "1.1"},
		{"~1.2.3", "1.2.4", "1.3", "1.2.2"},
		{"1.*", "1.0 1.9", "2.0", "0.9"},
		{"1.0rc1", "1.0rc1", "1.0rc2 1.0", "1.0b1"},
		{"1.0-rc1-2.0", "1.0rc1 2.0.1", "2.1", "1.0b1"},
		{"2.5,!=2.5.3", "2.5.2", "2.6", "2.5.3"},
	} {
		constraint, err := ParseConstraint(c.text)
		if err != nil {
			t.Fatal(err)
		}
		check := func(texts string, allows, tolerates bool) {
			for text := range strings.FieldsSeq(texts) {
				if v := must(t, text); constraint.Allows(v) != allows || constraint.Tolerates(v) != tolerates {
					t.Errorf("%s: %s: want allowed %v, tolerated %v", c.text, text, allows, tolerates)
				}
			}
		}
		check(c.allowed, true, true)
		check(c.tolerated, false, true)
		check(c.refused, false, false)
	}
}

func TestBadConstraintsNameTheCause(t *testing.T) {
	for text, want := range map[string]string{
		">=":      "must follow",
		"=>1.0":   "none of",
		"(>=1.0":  "bracket",
		"2.5-2.0": "backwards",
		"1.0,":    "not a version",
		"newest":  "not a version",
	} {
		if _, err := ParseConstraint(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("ParseConstraint(%q) = %v, want %q", text, err, want)
		}
	}
}

func TestWhatIsAllowedIsTolerated(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.StringMatching(`([<>=!^~]{0,2} ?[0-2](\.[0-2]){0,2}(rc1|\.dev1)?[-, ]?){1,3}`).Draw(t, "constraint")
		v, _ := Parse(rapid.StringMatching(`[0-2](\.[0-2]){0,2}(rc1|\.dev1)?`).Draw(t, "version"))
		if c, err := ParseConstraint(text); err == nil && c.Allows(v) && !c.Tolerates(v) {
			t.Fatalf("%s allows %s and does not tolerate it", text, v)
		}
	})
}

// FuzzParse holds versions to one order, and constraints to agreeing with it.
func FuzzParse(f *testing.F) {
	f.Add("v1.2.0-rc.1+build", "1.0a2.1.post3.dev4", "(>=1.0,!=3.0 <3.1)")
	f.Add("0.2.3", "1.0-SNAPSHOT", "1.0-rc1-2.x,3.*")
	f.Add("1", "1.0.0", "^0.2 ~1.2.3")
	f.Fuzz(func(t *testing.T, first, second, text string) {
		a, _ := Parse(first)
		b, _ := Parse(second)
		if again, _ := Parse(a.String()); !again.Equal(a) || Compare(a, b) != -Compare(b, a) {
			t.Fatalf("%q and %q have no order", first, second)
		}
		if triple, err := ParseTriple(first); err == nil && (!triple.Equal(a) || !a.isPlain()) {
			t.Fatalf("%q passed for a.b.c", first)
		}
		if a.Known() && (!Exactly(a).Allows(a) || !SameMajor(a).Allows(a) || Exactly(a).Allows(b) != a.Equal(b)) {
			t.Fatalf("%q does not allow just itself", first)
		}
		if c, err := ParseConstraint(text); err == nil && c.Allows(a) && (!c.Tolerates(a) || a.Equal(b) && !c.Allows(b)) {
			t.Fatalf("%q allows %q, and does not tolerate it or allow %q", text, first, second)
		}
	})
}

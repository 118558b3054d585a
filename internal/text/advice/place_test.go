package advice

import "testing"

func TestRewordLeadsEachStepToThePlace(t *testing.T) {
	shop := Place{Dir: "my shop"}
	for _, c := range []struct {
		place      Place
		text, want string
	}{
		{shop, "Next: git scmproj publish", "Next: git scmproj -C 'my shop' publish"},
		{shop, "first\ngit scmproj -C libs/sub snapshot", "first\ngit scmproj -C 'my shop/libs/sub' snapshot"},
		{shop, "a: git -c x=y scmproj pull", "a: git -c x=y scmproj -C 'my shop' pull"},
		{shop, `a: git -C 'it'\''s && so' merge 1 && git fetch`, `a: git -C 'my shop/it'\''s && so' merge 1 && git -C 'my shop' fetch`},
		{shop, "a: (cd b && brz merge .) && git scmproj commit", "a: (cd 'my shop/b' && brz merge .) && git scmproj -C 'my shop' commit"},
		{shop, "a: cd b && git scmproj init", "a: cd 'my shop/b' && git scmproj init"},
		{shop, "a: mv -- b b.kept", "a: (cd 'my shop' && mv -- b b.kept)"},
		{shop, "a: git -C /b status", "a: git -C /b status"},
		{shop, "a: curl URL | git scmproj import -", "a: curl URL | git scmproj -C 'my shop' import -"},
		{Place{Dir: "-a"}, "a: brz status", "a: (cd ./-a && brz status)"},
		{Place{Dir: "src"}, "a: git -C .. status", "a: git -C . status"},
		{Place{Top: true}, "a: git scmproj undo && git fetch", "a: git scmproj --top undo && git fetch"},
		{Place{Dir: "b", Typed: "-C b add c"}, "a: git -c x=y scmproj ...", "a: git -c x=y scmproj -C b add c"},
		{Place{Top: true}, "a: git scmproj -C . snapshot", "a: git scmproj -C . snapshot"},
		{Place{Top: true}, "a: git scmproj commit --top", "a: git scmproj commit --top"},
	} {
		if got := c.place.Reword(c.text); got != c.want {
			t.Errorf("%q at %+v became\n%s, not\n%s", c.text, c.place, got, c.want)
		}
	}
}

func TestRewordLeavesAllElseAlone(t *testing.T) {
	for _, text := range []string{
		"git does not know who you are",
		"fatal: git upload-pack: not our ref",
		`it leaves out 1234567 "Docs: git scmproj status"`,
		"its author should run: git scmproj publish",
		"a: git config --global user.name NAME",
		"a: git status isn't closed",
		"cd to one that exists",
		"",
	} {
		if got := (Place{Dir: "shop", Top: true}).Reword(text); got != text {
			t.Errorf("%q became %q", text, got)
		}
	}
}

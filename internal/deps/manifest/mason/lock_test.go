package mason

import (
	"strings"
	"testing"
)

func mustBrick(t *testing.T, text string) *Brick {
	t.Helper()
	brick, err := ParseBrick("Mason.toml", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return brick
}

func mustLock(t *testing.T, text string) *Lock {
	t.Helper()
	lock, err := ParseLock(LockPath, []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return lock
}

func TestRenewedLockKeepsWhatOnlyMasonKnows(t *testing.T) {
	const old = `# ours
Old = { version = "1.0.0", source = "o" }

[root]
name = 'x'
chplVersion = "2.8.0..2.8.0"

[Gone]
version = '1.0.0'
source = 'u'

[Gone.system.z]
libs = '-lz'

[Log]
version = "0.1.0"
source = "l"
note = 1

[Log.system.m]
libs = '-lm'

[system.arrow]
name = 'arrow' # kept

`
	log := mustBrick(t, "[brick]\nchplVersion = '2.8.0'\ncompopts = ['-a', '-b']\nlicense = 'MIT'")
	bricks := []Choice{
		{Locked: Locked{Name: "Net", Source: "n", Branch: "next", Revision: "3f78"}},
		{Locked: Locked{Name: "Log", Version: "0.1.0", Source: "l"}, Manifest: log, Needs: []string{"Net"}},
	}
	const want = `# ours

[root]
name = "app"
authors = [
  "A <a@example.com>",
]
chplVersion = "2.8.0..2.8.0"
dependencies = ["Log 0.1.0 l"]

[Log]
name = "Log"
version = "0.1.0"
source = "l"
chplVersion = '2.8.0'
compopts = ['-a', '-b']
note = 1
dependencies = ["Net -1 n"]

[Net]
name = "Net"
version = "-1"
source = "n"
branch = "next"
rev = "3f78"

[Log.system.m]
libs = '-lm'

[system.arrow]
name = 'arrow' # kept
`
	if got := mustLock(t, old).Renewed(mustBrick(t, project), []string{"Log"}, bricks); string(got) != want {
		t.Errorf("got %s", got)
	}
	if again := mustLock(t, want).Renewed(mustBrick(t, project), []string{"Log"}, bricks); again != nil {
		t.Errorf("written again as %s", again)
	}
}

func TestWhatMakesALockStale(t *testing.T) {
	const masons = `
[Net]
branch = "next"
chplVersion = "2.8.0..2.8.0"
name = "Net"
rev = "3f78aa"
source = "https://example.com/net"
version = "-1"

[root]
chplVersion = "2.8.0..2.8.0"
dependencies = ["Net -1 https://example.com/net"]
name = "app"
tests = ["a.chpl", "b.chpl"]
`
	root := mustBrick(t, "[brick]\nname='app'\nchplVersion='2.0'\ntests=[\n'a.chpl',\n'b.chpl',\n]")
	bricks := []Choice{{Locked: Locked{Name: "Net", Source: "https://example.com/net", Branch: "next", Revision: "3f78aa"}, AskedRevision: "v1"}}
	for _, c := range []struct {
		old, changed string
		isStale      bool
	}{
		{"\n", "\r\n", false},
		{"3f78aa", "3f78", false},
		{"3f78aa", "v1", false},
		{"3f78aa", "4e89bb", true},
		{`branch = "next"`, "", true},
		{"https://example.com/net", "git@example.com:net", true},
		{"2.8.0..2.8.0", "1.9.0..1.9.0", true},
		{"2.8.0..2.8.0", "2.1", true},
		{`, "b.chpl"`, "", true},
		{`name = "app"`, "name = 'app'\ncompopts = '-g'", true},
		{`["Net -1 https://example.com/net"]`, "[]", true},
		{"[root]", "[Log]\nversion = '1.0.0'\n[root]", true},
	} {
		lock := mustLock(t, "\ufeff"+strings.ReplaceAll(masons, c.old, c.changed))
		if got := lock.Renewed(root, []string{"Net"}, bricks); (got != nil) != c.isStale {
			t.Errorf("%q for %q: got %q", c.changed, c.old, got)
		}
	}
}

func TestLockErrorsNameTheLine(t *testing.T) {
	for text, want := range map[string]string{
		"[Log]\n\n<<<<<<< HEAD\n":              "merge conflict",
		"[Log]\n\nversion = 1\n":               "in quotes",
		"[Log]\n\nversion = 'new'\n":           "not a version",
		"[Net]\n\nrev = '--all'\n":             "revision",
		"[Net]\nrev = 'a'\nsource = 'ext::x'":  "ext",
		"\n\n[Net]\nversion = '-1'\nname = ''": "neither a version nor a rev",
	} {
		_, err := ParseLock("f", []byte(text))
		if err == nil || !strings.HasPrefix(err.Error(), "f:3: ") || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "delete the file") {
			t.Errorf("%q: %v", text, err)
		}
	}
}

package registry

import (
	"bytes"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/deps/manifest/mason"
)

// FuzzEntry takes a text for a registry's entry and for a project's Mason.toml, and another for the entry as it was
// published, for Mason.lock and for a list of registries.
func FuzzEntry(f *testing.F) {
	const file, lock = "Bricks/Curl/1.0.0.toml", "# ours\n[root]\nname = 'Curl'\n[Log]\nversion = '0.1.0'\nsource = 'l'\nnote = 1\n[Log.system.m]\nlibs = '-lm'\n[system.z]\n"
	sound := string(entry(file, "https://example.com/curl", "Log = '0.1.0'\nNet = { git = 'n', rev = 'a' }"))
	f.Add(sound, strings.Replace(sound, "example.com", "example.org", 1))
	f.Add("[brick]\nname = 'Curl'\nchplVersion = '2.0..2.8'\nauthors = [\n'A',\n]\n", lock)
	f.Add("[brick]\n'a=b' = 1\n'' = 2\n", lock)
	f.Add("[[brick]]\na = 1\n[[brick]]\na = 2\n", lock+"[Log.name]\n")
	f.Add("", "own|../registry, https://example.com/{COMPONENT}.git")
	f.Fuzz(func(t *testing.T, text, other string) {
		check := Check{Catalog: CatalogOf(map[string][]byte{file: []byte(text)}), Base: CatalogOf(map[string][]byte{file: []byte(other)})}
		for _, fault := range check.Run().Faults {
			if !strings.HasPrefix(fault.Subject, file) {
				t.Fatalf("no file in %+v", fault)
			}
		}
		for _, source := range ParseList(other) {
			if source.URL == "" || !strings.Contains(other, source.URL) {
				t.Fatalf("got the registry %+v", source)
			}
		}
		root, err := mason.ParseBrick(file, []byte(text))
		if err != nil {
			return
		}
		if published, err := mason.WithSource(file, []byte(text), "u"); err == nil {
			// One that cannot be read is refused by the check of the registry.
			if b, err := mason.ParseBrick(file, published); err == nil && (b.Source != "u" || b.Name != root.Name) {
				t.Fatalf("the entry became %q", published)
			}
		}
		checkLock(t, root, []byte(other))
	})
}

// checkLock renews a lock. The new one must be read, and be left as it is.
func checkLock(t *testing.T, root *mason.Brick, data []byte) {
	lock, err := mason.ParseLock(mason.LockPath, data)
	if err != nil {
		if !strings.HasPrefix(err.Error(), mason.LockPath+":") {
			t.Fatalf("no file in: %v", err)
		}
		return
	}
	needs, bricks := []string{"Log"}, []mason.Choice{
		{Locked: mason.Locked{Name: "Log", Version: "0.1.0", Source: "l"}, Manifest: root, Needs: []string{"Net"}},
		{Locked: mason.Locked{Name: "Net", Source: "n", Revision: "3f78"}},
	}
	renewed := lock.Renewed(root, needs, bricks)
	if renewed == nil {
		return
	}
	if lock, err = mason.ParseLock(mason.LockPath, renewed); err != nil {
		t.Fatalf("%v in:\n%s", err, renewed)
	}
	if again := lock.Renewed(root, needs, bricks); again != nil && !bytes.Equal(again, renewed) {
		t.Fatalf("%q is written again as %q", renewed, again)
	}
}

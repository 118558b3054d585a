package vcs_test

import (
	"fmt"
	"hash/crc32"
	"path/filepath"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs/cache"
	"github.com/scmproj/git-scmproj/internal/vcs/openssh"
	"github.com/scmproj/git-scmproj/internal/vcs/retry"
	"github.com/scmproj/git-scmproj/internal/vcs/vault"
)

// FuzzAroundTransfers gives one text to the small readers in the folders below: as a URL, a line of ssh's, its
// command, a setting, and the manifest of an entry in the cache.
func FuzzAroundTransfers(f *testing.F) {
	id := strings.Repeat("a", 40)
	f.Add("url \"u\"\ndefault main\nfile pack-" + id + ".pack 12 1f\nref " + id + " refs/heads/main\n")
	f.Add("ssh://me:p/w@Example.com:22/../a.git/con/é?x")
	f.Add("ssh: connect to host example.com port 22: Connection timed out")
	f.Add(`"/opt/my ssh/ssh" -i key`)
	f.Add("500ms")
	store := cache.Cache{Dir: f.TempDir()}
	f.Fuzz(func(t *testing.T, text string) {
		if place := vault.PathOf(text); !filepath.IsLocal(place) || strings.Contains(place, ".git/") || strings.Contains(place, "/.") {
			t.Errorf("a mirror has it at %q", place)
		}
		if key := cache.Key(text); filepath.Base(key) != key {
			t.Errorf("the cache has it at %q", key)
		}
		if command, _ := openssh.InBatchMode(text); !strings.HasPrefix(command, text) {
			t.Errorf("the command became %q", command)
		}
		openssh.Cause(text)
		if rules, err := retry.ReadRules(func(string) string { return text }); err == nil && rules.Timeout < 0 {
			t.Errorf("the timeout is %s", rules.Timeout)
		}

		manifest := []byte("format 1\n" + text)
		manifest = fmt.Appendf(manifest, "sum %08x\n", crc32.ChecksumIEEE(manifest))
		if err := files.Replace(filepath.Join(store.PackDir("u"), "..", "manifest"), manifest, 0o666); err != nil {
			t.Fatal(err)
		}
		if entry := store.Load("u"); entry != nil {
			if err := store.Store("u", entry); err != nil || !entry.Equal(store.Load("u")) {
				t.Errorf("%+v reads back as %+v, %v", entry, store.Load("u"), err)
			}
		}
	})
}

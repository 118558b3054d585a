package cache

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
)

// The cache's layout. A new format gets a new directory, so that versions can share a cache.
const (
	entriesDir   = "git-1"
	scratchDir   = "git-1-scratch"
	manifestFile = "manifest"
	packDir      = "pack"
)

// A Cache is a directory, which need not exist yet.
type Cache struct {
	Dir string
}

// Load returns the entry for url, or nil if there is none or its manifest is damaged.
func (c Cache) Load(url string) *Entry {
	entry := readManifest(c.entryDir(url))
	if entry != nil {
		now := time.Now()
		_ = os.Chtimes(filepath.Join(entry.ObjectDir, manifestFile), now, now)
	}
	return entry
}

// Store makes entry the one for url, linking in the files that lie elsewhere. The files of the
// entry that it replaces are removed, unless it lists them too.
func (c Cache) Store(url string, entry *Entry) error {
	dir := c.entryDir(url)
	packs := filepath.Join(dir, packDir)
	if err := os.MkdirAll(packs, 0o777); err != nil {
		return err
	}
	for _, file := range entry.Files {
		if file.dir == packs {
			continue
		}
		if err := replace(filepath.Join(packs, file.Name), func(temporary string) error { return linkOrCopy(file.path(), temporary, 0) }); err != nil {
			return err
		}
	}
	old := readManifest(dir)
	err := replace(filepath.Join(dir, manifestFile), func(temporary string) error {
		return os.WriteFile(temporary, formatManifest(shownURL(url), entry), 0o666)
	})
	if err != nil || old == nil {
		return err
	}
	for _, file := range old.Files {
		if !entry.lists(file.Name) {
			_ = os.Remove(file.path())
		}
	}
	return nil
}

// Scratch makes a temporary directory, on the cache's file system if it can, so that links work.
func (c Cache) Scratch() (string, error) {
	if dir := filepath.Join(c.Dir, scratchDir); c.Dir != "" && os.MkdirAll(dir, 0o777) == nil {
		if scratch, err := os.MkdirTemp(dir, ""); err == nil {
			return scratch, nil
		}
	}
	return os.MkdirTemp("", "git-scmproj-")
}

// Key is the same for two URLs that share an entry. It holds no credential.
func Key(url string) string {
	const longestName = 40
	name := []byte(repourl.BaseName(shownURL(url)))
	name = slices.DeleteFunc(name, func(c byte) bool {
		return (c < 'a' || c > 'z') && (c < 'A' || c > 'Z') && (c < '0' || c > '9') && c != '-' && c != '_'
	})
	_, query, _ := strings.Cut(url, "?")
	sum := sha256.Sum256([]byte(publicURL(url) + "?" + query))
	return string(name[:min(len(name), longestName)]) + "-" + hex.EncodeToString(sum[:10])
}

// PackDir returns where the packs of url lie, if the cache has any.
func (c Cache) PackDir(url string) string { return filepath.Join(c.entryDir(url), packDir) }

func (c Cache) entryDir(url string) string { return filepath.Join(c.Dir, entriesDir, Key(url)) }

// shownURL is what the cache tells of a URL. Unlike publicURL, it is right about a password that holds / or ?.
func shownURL(url string) string { return publicURL(repourl.WithoutSecret(url)) }

// publicURL drops what may be a secret. An SSH login stays, since it can choose the repository.
func publicURL(url string) string {
	url, _, _ = strings.Cut(url, "?")
	scheme, rest, hasScheme := strings.Cut(strings.TrimRight(url, "/"), "://")
	if !hasScheme {
		return scheme
	}
	authority, _, _ := strings.Cut(rest, "/")
	at := strings.LastIndex(authority, "@")
	if user, _, _ := strings.Cut(authority[:max(at, 0)], ":"); at >= 0 && strings.Contains(scheme, "ssh") {
		return scheme + "://" + user + rest[at:]
	}
	return scheme + "://" + rest[at+1:]
}

// replace has write make a file under a name of its own, and then puts that at name.
func replace(name string, write func(temporary string) error) error {
	temporary := name + "." + strconv.FormatUint(rand.Uint64(), 36) + ".new"
	err := write(temporary)
	if err == nil {
		err = files.Rename(temporary, name)
	}
	// A rename between two links to one file leaves both.
	if removeErr := os.Remove(temporary); !os.IsNotExist(removeErr) {
		err = errors.Join(err, removeErr)
	}
	return err
}

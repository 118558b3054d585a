package vault

import (
	"crypto/sha256"
	"encoding/hex"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/text/repourl"
)

const (
	// localHost holds the repositories whose URL is a path. No host's name starts like that.
	localHost = "_local"
	// sumLead stands before the checksum in a name that had to be respelt.
	sumLead     = "--"
	longestPart = 100
)

// PathOf returns where a vault keeps the repository of url, with slashes. Scheme, login and port do not count.
// Only the last part ends in .git, so no repository lies in another.
func PathOf(url string) string {
	host := repourl.Host(url)
	location := strings.TrimSuffix(strings.TrimRight(filepath.ToSlash(repourl.RepositoryPath(url)), "/"), ".git")
	parts := strings.Split(path.Clean("/" + location)[1:], "/")
	spelt := []string{strings.ReplaceAll(respell(host), "_", "-")}
	if repourl.IsLocal(url) {
		host, spelt[0] = localHost, localHost
	}
	for _, part := range parts {
		spelt = append(spelt, respell(part))
	}
	exact, name := host+"/"+strings.Join(parts, "/"), strings.Join(spelt, "/")
	if name != exact || strings.Contains(path.Base(name), sumLead) {
		sum := sha256.Sum256([]byte(exact))
		name += sumLead + hex.EncodeToString(sum[:6])
	}
	return name + ".git"
}

// respell makes a name that means the same to every file system, shell and web server.
func respell(part string) string {
	part = strings.Map(func(c rune) rune {
		if c >= 'a' && c <= 'z' || c >= '0' && c <= '9' || c == '.' || c == '-' {
			return c
		}
		return '_'
	}, strings.ToLower(part))
	part = part[:min(len(part), longestPart)]
	stem, _, _ := strings.Cut(part, ".")
	isDevice := slices.Contains([]string{"con", "prn", "aux", "nul"}, stem) ||
		len(stem) == len("com1") && (stem[:3] == "com" || stem[:3] == "lpt") && stem[3] >= '0' && stem[3] <= '9'
	if stem == "" || isDevice || strings.HasSuffix(part, ".") || strings.HasSuffix(part, ".git") {
		return "_" + strings.ReplaceAll(part, ".", "_")
	}
	return part
}

// Locate returns the path or URL of url's repository in the vault at location.
func Locate(location, url string) string {
	if repourl.IsPath(location) {
		return filepath.Join(location, filepath.FromSlash(PathOf(url)))
	}
	if strings.HasSuffix(location, ":") {
		return location + PathOf(url)
	}
	return strings.TrimRight(location, "/") + "/" + PathOf(url)
}

// Places lists the repositories of the vault at dir.
func Places(dir string) (places []string) {
	_ = fs.WalkDir(os.DirFS(dir), ".", func(place string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.IsDir() || !strings.HasSuffix(place, ".git") && !strings.Contains(place, "+") {
			return nil
		}
		// A name with a plus is that of a repository which is being built, or was replaced.
		if !strings.Contains(place, "+") {
			places = append(places, place)
		}
		return fs.SkipDir
	})
	return places
}

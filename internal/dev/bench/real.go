package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

// realSet serves the repositories of the folder that -histories names, or else lookalikes of real ones.
// Each is pinned at its HEAD. They are listed by name, which tells nothing of their size.
func (b *bench) realSet() componentSet {
	folder, origin := b.histories, "given"
	if folder == "" {
		folder, origin = b.generateLookalikes(), "generated"
	}
	folder, err := filepath.Abs(folder)
	b.box.Check(err)
	entries, err := os.ReadDir(folder)
	b.box.Check(err)
	b.box.Check(os.MkdirAll(b.box.Path(testkit.RemoteDir), 0o777))
	set := componentSet{name: "real", via: overHTTP}
	var packed, commits, files int
	for _, entry := range entries {
		dir := filepath.Join(folder, entry.Name())
		if reason := b.whyUnfit(dir); reason != "" {
			b.leaveOut(entry.Name(), reason)
			continue
		}
		// Every tool's manifest takes such a name as it is.
		name := regexp.MustCompile(`\W`).ReplaceAllString(strings.TrimSuffix(entry.Name(), ".git"), "_")
		tip := b.box.Head(dir)
		u := upstream{name: "lib" + name, servedAs: "history-" + name, previous: tip, tip: tip}
		b.box.Check(os.Symlink(dir, b.box.Path(testkit.RemoteDir, u.servedAs+".git")))
		set.upstreams = append(set.upstreams, u)
		packed += b.packedBytes(dir)
		commits += b.number(b.box.Git(dir, "rev-list", "--all", "--count"))
		files += strings.Count(b.box.Git(dir, "ls-tree", "-r", "-z", "HEAD"), "\x00")
	}
	if len(set.upstreams) == 0 {
		b.stop("%s holds no bare repository that can be used", folder)
	}
	fmt.Fprintf(b.out, "Real histories: %d %s repositories, %.0f MB packed, with %s commits and %s files.\n\n",
		len(set.upstreams), origin, float64(packed)/1e6, grouped(commits), grouped(files))
	return set
}

// whyUnfit says why dir cannot be a component, or is empty.
func (b *bench) whyUnfit(dir string) string {
	has := func(object string) bool {
		return b.box.Run(".", "git", "--git-dir", dir, "cat-file", "-e", object).Code == 0
	}
	switch {
	case !has("HEAD"):
		return "it is no bare repository with a commit at HEAD"
	case has("HEAD:.gitmodules"):
		return "it has submodules, which would be fetched from other hosts"
	}
	return ""
}

func (b *bench) packedBytes(dir string) int {
	_, rest, _ := strings.Cut(b.box.Git(dir, "count-objects", "-v"), "size-pack: ")
	return b.number(strings.Fields(rest)[0]) << 10
}

func (b *bench) number(text string) int {
	n, err := strconv.Atoi(text)
	b.box.Check(err)
	return n
}

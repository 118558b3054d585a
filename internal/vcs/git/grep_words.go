package git

import (
	"bytes"
	"context"
	"os"
	"path"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/sys/parallel"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitattr"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitgrep"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitindex"
)

// findWords returns the matches in these files, and the files of which only git can tell.
func (r *Repository) findWords(ctx context.Context, config gitconfig.Config, index *gitindex.Index, words *gitgrep.Words, paths []string) (matches []vcs.Match, left []string) {
	if len(paths) == 0 {
		return nil, nil
	}
	rules, isSure := r.diffAttributes(config, index, paths)
	if !isSure {
		return nil, paths
	}
	type answer struct {
		lines  []gitgrep.Line
		isSure bool
	}
	answers := parallel.Map(runtime.GOMAXPROCS(0), paths, func(file string) (a answer) {
		setsDiff := func(rules *gitattr.Rules) bool {
			values := rules.Of(file, false)
			return values["diff"]+values["binary"] != ""
		}
		if entry := index.Find(file)[0]; ctx.Err() == nil && entry.Stage == 0 && !entry.IsUnwatched() && !entry.IntentToAdd && !slices.ContainsFunc(rules, setsDiff) {
			a.lines, a.isSure = r.linesWith(words, file)
		}
		return a
	})
	for i, a := range answers {
		if !a.isSure {
			left = append(left, paths[i])
		}
		for _, line := range a.lines {
			matches = append(matches, vcs.Match{Path: paths[i], Line: line.Number, Text: line.Text})
		}
	}
	return matches, left
}

var textBuffers = sync.Pool{New: func() any { return new(bytes.Buffer) }}

func (r *Repository) linesWith(words *gitgrep.Words, name string) (lines []gitgrep.Line, isSure bool) {
	const largest = 4 << 20
	info, err := os.Lstat(r.file(name))
	if err != nil || !info.Mode().IsRegular() || info.Size() > largest {
		return nil, false
	}
	file, err := os.Open(r.file(name))
	if err != nil {
		return nil, false
	}
	defer file.Close()
	text, _ := textBuffers.Get().(*bytes.Buffer)
	defer textBuffers.Put(text)
	text.Reset()
	text.Grow(int(info.Size()) + bytes.MinRead)
	if _, err := text.ReadFrom(file); err != nil {
		return nil, false
	}
	return words.LinesIn(text.Bytes())
}

// diffAttributes returns the rules of each file that may say whether one of paths is binary. Which of them has the
// last word does not matter, as git is asked about a path on which any has one.
func (r *Repository) diffAttributes(config gitconfig.Config, index *gitindex.Index, paths []string) (all []*gitattr.Rules, isSure bool) {
	userFile, _ := config.UserFileAt("core.attributesFile", "attributes")
	if !filepath.IsAbs(userFile) || config.Get("attr.tree")+os.Getenv("GIT_ATTR_SOURCE")+config.Get("diff.default.binary") != "" {
		return nil, false
	}
	add := func(place string, text []byte, err error) bool {
		if !bytes.Contains(text, []byte("diff")) && !bytes.Contains(text, []byte("binary")) {
			return err == nil || files.IsAbsent(err)
		}
		rules, err := gitattr.Parse(map[string]string{place: string(text)}, "diff", "binary")
		all = append(all, rules)
		// A macro holds in the other files too.
		return err == nil && !strings.Contains(string(text), "[attr]") && !config.Bool("core.ignoreCase", false)
	}
	for _, name := range []string{"/etc/gitattributes", userFile, r.shared("info/attributes")} {
		if text, err := files.Read(name); !add(attributesFile, text, err) {
			return nil, false
		}
	}
	seen := map[string]bool{}
	for _, file := range paths {
		for dir := path.Dir(file); !seen[dir]; dir = path.Dir(dir) {
			seen[dir] = true
			place := path.Join(dir, attributesFile)
			// git reads one that is missing from the disk out of the index.
			if text, err := files.ReadUnlinked(r.file(place)); !add(place, text, err) || err != nil && len(index.Find(place)) > 0 {
				return nil, false
			}
		}
	}
	return all, true
}

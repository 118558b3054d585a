package git

import (
	"bytes"
	"cmp"
	"context"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/scmproj/git-scmproj/internal/sys/files"
)

// handMadeHooks lists, by their paths from the tree, the hooks that a new clone would not get again from
// git's template, from git-lfs or from us.
func (r *Repository) handMadeHooks(ctx context.Context) []string {
	entries, _ := os.ReadDir(r.own("hooks"))
	var found []string
	for _, entry := range entries {
		hook := "hooks/" + entry.Name()
		if strings.HasSuffix(hook, ".sample") || !entry.Type().IsRegular() {
			continue
		}
		text, _ := files.Read(r.own(hook))
		if !onlyCallsOn(text, "git lfs", "git-lfs", "scmproj") && !bytes.Equal(text, r.fromTemplate(ctx, hook)) {
			found = append(found, pathBetween(r.dir, r.own(hook)))
		}
	}
	return found
}

// ofGitDir matches the names that git, git-lfs and we use at the top of a git directory.
var ofGitDir = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(branches|common|commondir|config|config\.worktree|description|gitdir|hooks|index|info|lfs|locked|logs|` +
		`modules|objects|packed-refs|refs|reftable|remotes|rr-cache|shallow|worktrees|gc\.(log|pid)|gitk\.cache|AUTO_MERGE|` +
		`([A-Z_]+_)?HEAD|[A-Z_]+MSG|MERGE_[A-Z]+|BISECT_[A-Z_]+|(scmproj|sharedindex\.|fsmonitor--daemon).*|.*\.lock)$`)
})

// strangersInGitDir lists, by their paths from the tree, what the user or another tool keeps in the git directory.
func (r *Repository) strangersInGitDir() (found []string) {
	for _, name := range r.strangerNames() {
		found = append(found, pathBetween(r.dir, r.own(name)))
	}
	return found
}

func (r *Repository) strangerNames() (names []string) {
	entries, _ := os.ReadDir(r.gitDir)
	for _, entry := range entries {
		if !ofGitDir().MatchString(entry.Name()) {
			names = append(names, entry.Name())
		}
	}
	return names
}

// onlyCallsOn reports whether each command of a script names one of the programs.
func onlyCallsOn(script []byte, programs ...string) bool {
	return !slices.ContainsFunc(splitLines(string(script)), func(line string) bool {
		return line != "" && line[0] != '#' && !slices.ContainsFunc(programs, func(name string) bool { return strings.Contains(line, name) })
	})
}

// fromTemplate returns a file of the user's template for new repositories, or nil.
func (r *Repository) fromTemplate(ctx context.Context, name string) []byte {
	configured, _ := r.run(ctx, "config", "--type=path", "init.templateDir")
	dir := cmp.Or(os.Getenv("GIT_TEMPLATE_DIR"), configured)
	if dir == "" {
		return nil
	}
	text, _ := files.Read(filepath.Join(dir, name))
	return text
}

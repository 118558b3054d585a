package git

import (
	"context"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
)

// takeSettingsOf makes a scratch worktree see what the user's tree does. It is on no branch, has another git
// directory, and lacks their untracked files.
func (r *Repository) takeSettingsOf(ctx context.Context, tree *Repository) error {
	wanted, err := tree.config(ctx)
	if err != nil {
		return err
	}
	r.added = nil
	found, err := r.config(ctx)
	if err != nil {
		return err
	}
	wanted = wanted.Without(ofOneRepository...)
	for i, entry := range wanted {
		wanted[i].Value = r.settingAsIn(tree, entry)
	}
	r.added = wanted.Beyond(found)
	return nil
}

func (r *Repository) settingAsIn(tree *Repository, entry gitconfig.Entry) string {
	section, _, _ := strings.Cut(entry.Key, ".")
	name := entry.Key[strings.LastIndex(entry.Key, ".")+1:]
	switch {
	case entry.Value == "", strings.HasPrefix(entry.Key, "filter.lfs."), strings.HasPrefix(entry.Key, driverSection+"."):
		return entry.Value
	case section == "filter" && slices.Contains([]string{"clean", "smudge", "process"}, name):
		// A filter only reads and writes its streams, so it can run where its keys and scripts are.
		dir := refusal.Word(filepath.ToSlash(tree.dir))
		if name != "process" {
			dir = strings.ReplaceAll(dir, "%", "%%")
		}
		return "cd " + dir + " || exit; unset GIT_DIR GIT_WORK_TREE GIT_INDEX_FILE; " + entry.Value
	case section == "merge" && name == "driver":
		// A driver may write where it runs, so it stays here.
		return shellWord().ReplaceAllStringFunc(entry.Value, func(word string) string {
			file := r.onlyIn(tree, strings.Trim(word, `"'`))
			if isOnPath := !strings.Contains(word, "/") && strings.HasPrefix(entry.Value, word); file == "" || isOnPath {
				return word
			}
			return strings.ReplaceAll(refusal.Word(file), "%", "%%")
		})
	case entry.Key == "user.signingkey", entry.Key == "core.attributesfile", section == "gpg" && name != "format" && (name != "program" || strings.Contains(entry.Value, "/")):
		if file := r.onlyIn(tree, entry.Value); file != "" {
			return file
		}
	}
	return entry.Value
}

var shellWord = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?:"[^"]*"|'[^']*'|[^\s"';|&<>()])+`) })

// onlyIn returns the absolute path of a file that a relative one leads to from the tree and not from here, or "".
func (r *Repository) onlyIn(tree *Repository, name string) string {
	if info, err := os.Stat(tree.file(name)); err != nil || info.IsDir() || filepath.IsAbs(name) || filepath.IsLocal(name) && files.Exists(r.file(name)) {
		return ""
	}
	return filepath.ToSlash(tree.file(name))
}

// linkStrangersOf lets a merge driver find what its tool keeps in the user's git directory, such as a key.
// Where the system has no links it does not.
func (r *Repository) linkStrangersOf(tree *Repository) {
	for _, name := range tree.strangerNames() {
		_ = os.Symlink(tree.own(name), r.own(name))
	}
}

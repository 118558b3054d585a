package git

import (
	"cmp"
	"context"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
)

// takeSettingsOf makes a scratch worktree see what the user's tree does. It is on no branch, has another git
// directory, and lacks their untracked files.
func (r *Repository) takeSettingsOf(ctx context.Context, tree *Repository) error {
	wanted, err := tree.config(ctx)
	if err != nil {
		return err
	}
	found, err := r.config(ctx)
	if err != nil {
		return err
	}
	wanted = wanted.Without(ofOneRepository...)
	for i, entry := range wanted {
		wanted[i].Value = settingAsIn(tree, entry)
	}
	r.added = wanted.Beyond(found)
	return nil
}

// settingAsIn returns the value with which a setting does elsewhere what it does in the tree.
func settingAsIn(tree *Repository, entry gitconfig.Entry) string {
	section, _, name := entry.Parts()
	switch {
	case entry.Value == "", strings.HasPrefix(entry.Key, "filter.lfs."):
		return entry.Value
	case section == "filter" && slices.Contains([]string{"clean", "smudge", "process"}, name):
		// A filter only reads and writes its streams, so it can run where its keys and scripts are.
		dir := refusal.Word(filepath.ToSlash(tree.dir))
		if name != "process" {
			dir = strings.ReplaceAll(dir, "%", "%%")
		}
		return "cd " + dir + " || exit; unset GIT_DIR GIT_WORK_TREE GIT_INDEX_FILE; " + entry.Value
	case isUsersDriver(entry):
		// A driver may write where it runs, so it stays here, with copies. These cannot be copied: a program
		// that is a link, as in node_modules/.bin, needs what is installed around it.
		return withFullPaths(entry.Value, func(name string) string {
			info, _ := os.Lstat(tree.file(name))
			isInstalled := info != nil && info.Mode()&fs.ModeSymlink != 0 && strings.HasPrefix(strings.TrimLeft(entry.Value, `"'`), name)
			if !isInstalled && !strings.HasPrefix(path.Clean(name), ".git/") && !strings.HasPrefix(name, "../") {
				return ""
			}
			return strings.ReplaceAll(tree.fullPath(name), "%", "%%")
		})
	case entry.Key == "user.signingkey", entry.Key == "core.attributesfile", section == "gpg" && name != "format" && (name != "program" || strings.Contains(entry.Value, "/")):
		return cmp.Or(tree.fullPath(entry.Value), entry.Value)
	}
	return entry.Value
}

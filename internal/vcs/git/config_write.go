package git

import (
	"context"
	"errors"
	"io/fs"
	"maps"
	"os"
	"slices"
	"strings"
	"sync"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/sys/proc"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
)

// ChangeSettings sets keys in the repository's own file, and unsets those whose value is "".
func (r *Repository) ChangeSettings(ctx context.Context, values map[string]string) error {
	now, err := r.OwnSettings(ctx)
	changes, valueOf := maps.Clone(values), now.Getter()
	maps.DeleteFunc(changes, func(key, value string) bool { return valueOf(key) == value })
	if err != nil || len(changes) == 0 {
		return err
	}
	// git would need a process for each key, and each would write the whole file.
	file, isUnsure := r.shared("config"), false
	err = rewriteSettings(files.RealPath(file), func(text string) (edited string, err error) {
		edited, err = gitconfig.Edit(text, changes)
		isUnsure = err != nil
		return edited, err
	})
	if !isUnsure {
		return err
	}
	for _, key := range slices.Sorted(maps.Keys(changes)) {
		if err := r.system.editSettingsFile(ctx, file, key, changes[key]); err != nil {
			return err
		}
	}
	return nil
}

// appendSettings adds sections to a file.
func appendSettings(file, sections string) error {
	return rewriteSettings(file, func(text string) (string, error) {
		if text != "" && !strings.HasSuffix(text, "\n") {
			text += "\n"
		}
		return text + sections, nil
	})
}

// rewriteSettings changes the text of a file under git's own lock.
func rewriteSettings(file string, edit func(text string) (string, error)) error {
	info, err := os.Stat(file)
	if err != nil {
		return err
	}
	lock, err := os.OpenFile(file+".lock", os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	if errors.Is(err, fs.ErrExist) {
		return &vcs.LockError{Files: []string{file + ".lock"}}
	}
	if err != nil {
		return err
	}
	data, err := os.ReadFile(file)
	var text string
	if err == nil {
		text, err = edit(string(data))
	}
	if err == nil {
		_, err = lock.WriteString(text)
	}
	if err = errors.Join(err, lock.Close(), os.Chmod(lock.Name(), info.Mode().Perm())); err == nil {
		err = files.Rename(lock.Name(), file)
	}
	if err != nil {
		_ = os.Remove(lock.Name())
	}
	return err
}

// editSettingsFile sets a key in one file, or unsets it for "". The file's repository need not be in working order.
func (s *System) editSettingsFile(ctx context.Context, file, key, value string) error {
	const keyWasNotSet = 5
	args := []string{"config", "--file", file, "--replace-all", "--", key, value}
	if value == "" {
		args = []string{"config", "--file", file, "--unset-all", "--", key}
	}
	if _, err := s.nowhere().run(ctx, args...); value != "" || proc.ExitCode(err) != keyWasNotSet {
		return err
	}
	return nil
}

// setConfig sets a key in the repository's own file.
func (r *Repository) setConfig(ctx context.Context, key, value string) error {
	return r.editConfig(ctx, "--replace-all", "--", key, value)
}

// editConfig makes the worktrees of one repository take turns, since git does not wait for the lock on its settings.
func (r *Repository) editConfig(ctx context.Context, args ...string) error {
	turn, _ := r.system.configTurns.Get(files.RealPath(r.commonDir), func() (*sync.Mutex, error) { return new(sync.Mutex), nil })
	turn.Lock()
	defer turn.Unlock()
	_, err := r.run(ctx, append([]string{"config", "--local"}, args...)...)
	return err
}

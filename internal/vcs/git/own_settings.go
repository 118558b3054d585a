package git

import (
	"context"
	"errors"
	"io/fs"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/sys/proc"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
)

// ChangeSettings sets keys in the repository's own file, and unsets those whose value is "".
func (r *Repository) ChangeSettings(ctx context.Context, values map[string]string) error {
	now, err := r.OwnSettings(ctx)
	var added strings.Builder
	for _, key := range slices.Sorted(maps.Keys(values)) {
		was, isSet := now.Lookup(key)
		first, last := strings.Index(key, "."), strings.LastIndex(key, ".")
		switch {
		case err != nil || was == values[key]:
		case !isSet && first < last:
			added.WriteString(gitconfig.Section(key[:first], key[first+1:last], gitconfig.Entry{Key: key[last+1:], Value: values[key]}))
		default:
			err = r.system.editSettingsFile(ctx, r.shared("config"), key, values[key])
		}
	}
	if err != nil || added.Len() == 0 {
		return err
	}
	return appendSettings(files.RealPath(r.shared("config")), added.String())
}

// appendSettings adds sections to a file under git's own lock. git would need a process for each key.
func appendSettings(file, sections string) error {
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
	if len(data) > 0 && data[len(data)-1] != '\n' {
		data = append(data, '\n')
	}
	if err == nil {
		_, err = lock.Write(append(data, sections...))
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

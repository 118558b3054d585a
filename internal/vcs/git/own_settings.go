package git

import (
	"context"
	"maps"
	"slices"

	"github.com/scmproj/git-scmproj/internal/sys/proc"
)

// ChangeSettings sets keys in the repository's own file, and unsets those whose value is "".
func (r *Repository) ChangeSettings(ctx context.Context, values map[string]string) error {
	now, err := r.OwnSettings(ctx)
	for _, key := range slices.Sorted(maps.Keys(values)) {
		if err == nil && now.Get(key) != values[key] {
			err = r.system.editSettingsFile(ctx, r.shared("config"), key, values[key])
		}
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

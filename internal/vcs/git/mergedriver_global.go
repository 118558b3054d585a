package git

import (
	"context"
	"path/filepath"

	"github.com/scmproj/git-scmproj/internal/refusal"
)

// UseMergeDriverEverywhere is UseMergeDriver for all of the user's repositories. It writes their
// global settings and attributes.
func (s *System) UseMergeDriverEverywhere(ctx context.Context, command string) error {
	nowhere := s.nowhere()
	config, err := nowhere.settings(ctx)
	if err != nil {
		return err
	}
	attributes, err := config.UserFileAt("core.attributesFile", "attributes")
	if err != nil {
		return err
	}
	if attributes == "" && command != "" {
		return refusal.New("git has no place for your attributes: HOME is not set, or core.attributesFile is empty", "name a file: git config --global core.attributesFile FILE")
	}
	// Such files are often links into a repository of dotfiles.
	if target, err := filepath.EvalSymlinks(attributes); err == nil {
		attributes = target
	}
	if command == "" {
		if err := replaceBlock(attributes, driverBlock, nil); err != nil {
			return err
		}
		defined, err := nowhere.answersYes(ctx, "config", "--global", "--get-regexp", `^merge\.scmproj\.`)
		if defined {
			_, err = nowhere.run(ctx, "config", "--global", "--remove-section", driverSection)
		}
		return err
	}
	for _, setting := range driverSettings(command) {
		if _, err := nowhere.run(ctx, "config", "--global", "--replace-all", "--", setting.Key, setting.Value); err != nil {
			return err
		}
	}
	return replaceBlock(attributes, driverBlock, driverAttributes())
}

package git

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitrun"
)

// withTwin calls use with an empty, temporary repository that has this one's settings, and so its remotes.
// Neither git nor git-lfs asks a remote for what a repository has: in the twin they must.
func (r *Repository) withTwin(ctx context.Context, use func(twin *Repository) error) error {
	config, err := r.OwnSettings(ctx)
	if err != nil {
		return err
	}
	twin, tempDir, err := r.system.inTempDir(func(dir string) (*Repository, error) {
		return r.system.create(ctx, dir, vcs.Revision(strings.Repeat("00", idSize(config))))
	})
	if err != nil {
		return err
	}
	defer os.RemoveAll(tempDir)
	twin.traits = gitrun.Traits{IsSubmodule: r.traits.IsSubmodule, IsScratch: true, RunsNoHooks: true}
	if err := twin.appendConfig(gitconfig.Section("include", "", gitconfig.Entry{Key: "path", Value: filepath.ToSlash(r.shared("config"))})); err != nil {
		return err
	}
	if err := twin.takeSettingsOf(ctx, r); err != nil {
		return err
	}
	return use(twin)
}

// borrowFrom lets a twin read the objects of its original.
func (r *Repository) borrowFrom(original *Repository) error {
	err := writeCreating(r.shared("objects/info/alternates"), filepath.ToSlash(original.shared("objects"))+"\n")
	return errors.Join(err, copyIfThere(original.shared("shallow"), r.shared("shallow")))
}

package git

import (
	"context"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
	"github.com/scmproj/git-scmproj/meta"
)

const (
	driverSection = "merge.scmproj"
	driverBlock   = "merge driver"
)

// driverSettings defines the driver. The command comes last: git refuses to merge while a driver
// that an attribute names is only half defined, and the attributes are written after it.
func driverSettings(command string) []gitconfig.Entry {
	return []gitconfig.Entry{
		{Key: driverSection + ".name", Value: "git-scmproj snapshots and projects"},
		// Otherwise a criss-cross merge runs the driver to build its base, and OTHER silently wins.
		{Key: driverSection + ".recursive", Value: "binary"},
		{Key: driverSection + ".driver", Value: command + " %O %A %B %P"},
	}
}

func driverAttributes() []string {
	return []string{"**/" + meta.SnapshotPath + " merge=scmproj", "**/" + meta.ConfigPath + " merge=scmproj"}
}

// UseMergeDriver makes merges of the meta files run command; "" undoes that.
func (r *Repository) UseMergeDriver(ctx context.Context, command string) error {
	if command == "" {
		return r.removeMergeDriver(ctx)
	}
	config, err := r.OwnSettings(ctx)
	if err != nil {
		return err
	}
	for _, setting := range driverSettings(command) {
		if config.Get(setting.Key) == setting.Value {
			continue
		}
		if err := r.setConfig(ctx, setting.Key, setting.Value); err != nil {
			return err
		}
	}
	return replaceBlock(r.shared("info/attributes"), driverBlock, driverAttributes())
}

// removeMergeDriver does nothing in a tree that has left the workspace while another worktree is still in one.
func (r *Repository) removeMergeDriver(ctx context.Context) error {
	if blocks := r.excludeBlocks(); len(blocks) > 0 && blocks[r.excludeBlock()] == nil {
		return nil
	}
	if err := replaceBlock(r.shared("info/attributes"), driverBlock, nil); err != nil || !r.definesDriver(ctx) {
		return err
	}
	// Another worktree may have been quicker.
	if err := r.editConfig(ctx, "--remove-section", driverSection); r.definesDriver(ctx) {
		return err
	}
	return nil
}

func (r *Repository) definesDriver(ctx context.Context) bool {
	config, err := r.OwnSettings(ctx)
	return err != nil || config.Get(driverSection+".name")+config.Get(driverSection+".driver") != ""
}

// MergeDriver returns the command line with which git would merge a file, or "" unless that is
// our driver, with all its settings.
func (r *Repository) MergeDriver(ctx context.Context, file string) (string, error) {
	attribute, err := r.run(ctx, "check-attr", "merge", "--", file)
	if err != nil || !strings.HasSuffix(attribute, ": merge: scmproj") {
		return "", err
	}
	config, err := r.config(ctx)
	if err != nil || config.Get(driverSection+".recursive") != "binary" {
		return "", err
	}
	return config.Get(driverSection + ".driver"), nil
}

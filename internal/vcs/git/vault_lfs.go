package git

import (
	"context"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
	"github.com/scmproj/git-scmproj/internal/vcs/vault"
)

// takeLargeFiles stores the LFS objects of a pin where git-lfs keeps those of a bare repository.
func (d *depositing) takeLargeFiles(ctx context.Context, pin DepositPin) error {
	// The user's lfs.storage is for their own clones.
	wanted, err := d.repo.lfsFiles(ctx, gitconfig.Config{}, pin.Commit)
	if err != nil {
		return err
	}
	store := d.repo.shared("lfs")
	var missing []LFSFile
	for _, file := range wanted {
		object := file.oid.in(store)
		switch info, err := os.Stat(object); {
		case err != nil, d.Repair && file.readObject(object, io.Discard) != nil:
			missing = append(missing, file)
		case info.Size() != file.size:
			return vault.Damaged(d.Dir, object, "it is not the git-lfs content of "+file.Path)
		}
	}
	if len(missing) == 0 {
		return nil
	}
	d.IsChanged = true
	holder := pin.Holder
	config, err := holder.config(ctx)
	if err != nil {
		return err
	}
	take := func(file LFSFile) bool {
		err = file.copyObject(file.oid.in(holder.lfsStore(config)), store)
		return err == nil
	}
	if missing = slices.DeleteFunc(missing, take); len(missing) == 0 {
		return nil
	}
	if err := holder.FetchStoredLFS(ctx, d.URL, pin.Commit, missing); err != nil {
		return err
	}
	for _, file := range missing {
		if !take(file) {
			return fmt.Errorf("cannot copy the git-lfs content of %s in %s: %w", file.Path, pin.Commit.Short(), err)
		}
	}
	return nil
}

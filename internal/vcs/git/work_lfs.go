package git

import (
	"cmp"
	"context"
	"fmt"
	"io/fs"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
)

// workInLFS counts the LFS objects that no remote hands back. Nothing here tells one that was downloaded
// or pushed from one that is nowhere else, and git-lfs has no way to ask but to download.
func (r *Repository) workInLFS(ctx context.Context) (work vcs.Work, err error) {
	config, err := r.config(ctx)
	// A store that lies elsewhere outlasts the repository.
	store := r.lfsStore(config)
	if err != nil || !liesIn(store, r.commonDir) {
		return work, err
	}
	sizes, err := lfsObjectsIn(store)
	if err != nil || len(sizes) == 0 {
		return work, err
	}
	for _, from := range r.outsideRemotes(config) {
		if err := r.withTwin(ctx, func(twin *Repository) error { return r.strikeDownloadable(ctx, twin, from, sizes) }); err != nil {
			work.Doubt = vcs.DoubtFrom(err)
		}
		if len(sizes) == 0 {
			return vcs.Work{}, nil
		}
	}
	file := slices.Min(slices.Collect(maps.Keys(sizes))).in(store)
	work.LargeFiles, work.Clue = len(sizes), vcs.FileClue(pathBetween(r.dir, file))
	return work, nil
}

// lfsObjectsIn returns the size of each object in a store of git-lfs.
func lfsObjectsIn(store string) (map[lfsID]int64, error) {
	sizes := map[lfsID]int64{}
	err := filepath.Walk(filepath.Join(store, "objects"), func(_ string, info fs.FileInfo, err error) error {
		if err == nil && info.Size() > 0 && len(info.Name()) == lfsIDLength {
			sizes[lfsID(info.Name())] = info.Size()
		}
		return err
	})
	if files.IsAbsent(err) {
		err = nil
	}
	return sizes, err
}

// strikeDownloadable has the twin fetch a commit that points at each of the objects, and deletes from
// sizes those that came.
func (r *Repository) strikeDownloadable(ctx context.Context, twin *Repository, from remote, sizes map[lfsID]int64) error {
	const branch = branchRefs + "wanted"
	var stream strings.Builder
	stream.WriteString("commit " + branch + "\ncommitter git-scmproj <> 0 +0000\ndata 0\n")
	for oid, size := range sizes {
		pointer := fmt.Sprintf("version https://git-lfs.github.com/spec/v1\noid sha256:%s\nsize %d\n", oid, size)
		fmt.Fprintf(&stream, "M 100644 inline %s\ndata %d\n%s", oid, len(pointer), pointer)
	}
	if _, err := twin.exec(ctx, call{Args: []string{"fast-import", "--quiet"}, Stdin: []byte(stream.String())}); err != nil {
		return err
	}
	if err := copyIfThere(r.file(".lfsconfig"), twin.file(".lfsconfig")); err != nil {
		return err
	}
	store := twin.shared("lfs")
	// As an option of git's, this would also say where a remote on this machine has its objects.
	if err := twin.appendConfig(gitconfig.Section("lfs", "", gitconfig.Entry{Key: "storage", Value: store})); err != nil {
		return err
	}
	args := []string{"-c", "lfs.fetchrecentalways=false", "lfs", "fetch", "--include=", "--exclude=", "--", from.address, branch}
	_, fetchErr := twin.transfer(ctx, transfer{URL: from.url, Call: call{Args: args}, MayBeSilent: true})
	came, err := lfsObjectsIn(store)
	maps.DeleteFunc(sizes, func(oid lfsID, size int64) bool { return came[oid] == size })
	return cmp.Or(err, fetchErr)
}

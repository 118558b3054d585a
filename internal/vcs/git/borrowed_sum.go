package git

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"maps"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitdir"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitindex"
)

// summedContents returns what the repository consists of, and a checksum of what the user could miss
// in it. A copy has the same sum, and so has one that we moved to another revision and back.
func (r *Repository) summedContents(ctx context.Context, worktrees []string) (gitdir.Contents, string, error) {
	contents, err := r.dirs().Contents(r.dir, worktrees)
	if err != nil {
		return nil, "", err
	}
	config, err := r.OwnSettings(ctx)
	if err != nil {
		return nil, "", err
	}
	refs, err := r.ListRefs(ctx, "refs/")
	if err != nil {
		return nil, "", err
	}
	sum := sha256.New()
	for _, name := range slices.Sorted(maps.Keys(refs)) {
		if !strings.HasPrefix(name, "scmproj/") {
			_, _ = fmt.Fprintln(sum, name, refs[name])
		}
	}
	for _, name := range contents.Names() {
		if entry := contents[name]; !entry.IsDir && !isIncidental(name) {
			if err := describeEntry(sum, name, entry, idSize(config)); err != nil {
				return nil, "", err
			}
		}
	}
	return contents, hex.EncodeToString(sum.Sum(nil)), nil
}

// isIncidental reports whether a file of a git directory holds refs, which are summed by their values,
// or nothing that lasts, as one that a killed command was writing. A new entry of a reflog matters only
// for a new object, which is summed.
func isIncidental(name string) bool {
	first, _, isInner := strings.Cut(name, "/")
	return slices.Contains([]string{"refs", "packed-refs", "logs", "ORIG_HEAD", "FETCH_HEAD"}, first) ||
		!isInner && strings.HasPrefix(name, "scmproj-") || path.Base(name) == "gitdir" || strings.HasSuffix(name, files.TempSuffix)
}

func describeEntry(w io.Writer, name string, entry gitdir.Entry, idSize int) error {
	if entry.IsObject || entry.Source == "" {
		_, err := fmt.Fprintln(w, name, entry.Link, entry.Data)
		return err
	}
	if path.Base(name) == "index" {
		if index, err := gitindex.Read(entry.Source, idSize); err == nil {
			for _, staged := range index.Entries {
				staged.Stat = gitindex.Stat{}
				_, _ = fmt.Fprintln(w, name, staged)
			}
			return nil
		}
	}
	data, err := os.ReadFile(entry.Source)
	if path.Base(path.Dir(name)) == "info" {
		data = withoutBlocks(data)
	}
	if strings.TrimSuffix(path.Base(name), ".worktree") == "config" {
		data = usersSettings(data)
	}
	if len(data) > 0 {
		_, _ = fmt.Fprintln(w, name, sha256.Sum256(data))
	}
	return err
}

// usersSettings leaves out of a file's settings those that a copy or a checkout of ours changes.
func usersSettings(data []byte) []byte {
	config, err := gitconfig.Parse(string(data))
	if err != nil {
		return data
	}
	var kept []byte
	for _, entry := range config {
		isUpstream := strings.HasPrefix(entry.Key, "branch.") && (strings.HasSuffix(entry.Key, ".remote") || strings.HasSuffix(entry.Key, ".merge"))
		if !isUpstream && !strings.HasPrefix(entry.Key, driverSection+".") && !slices.Contains(sharingSettings(), entry.Key) {
			kept = fmt.Appendf(kept, "%q %q\n", entry.Key, entry.Value)
		}
	}
	return kept
}

package git

import (
	"bytes"
	"context"
	"crypto/sha256"
	"slices"
	"strconv"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// A changeSum is equal for two commits that have exactly the same patch, line numbers aside. It
// stands in for git's patch id, which ignores white space and can be told not to only since git 2.39.
type changeSum [sha256.Size]byte

type changeQuery struct {
	commits []vcs.Revision
	// parents names what to compare a commit with, in place of its parent.
	parents map[vcs.Revision]vcs.Revision
	// paths, unless empty, are the only ones that count.
	paths []string
	// context is how many unchanged lines around each change count too.
	context int
}

func (r *Repository) changeSums(ctx context.Context, q changeQuery) (map[vcs.Revision]changeSum, error) {
	lines := make([]string, len(q.commits))
	for i, id := range q.commits {
		lines[i] = strings.TrimSpace(string(id + " " + q.parents[id]))
	}
	diff := []string{
		"--literal-pathspecs", "diff-tree", "--stdin", "--always", "--root", "-p", "-U" + strconv.Itoa(q.context),
		"--full-index", "--no-renames", "--no-ext-diff", "--no-textconv", "--ignore-submodules=none", "--",
	}
	out, err := r.exec(ctx, call{Args: slices.Concat(diff, q.paths), Stdin: joinLines(lines)})
	return sumPatches(out.Stdout), err
}

// tellEmptyApart gives each commit that changes nothing the sum of all that it has: its author, date and message.
func (r *Repository) tellEmptyApart(ctx context.Context, sums map[vcs.Revision]changeSum) error {
	for id, sum := range sums {
		if sum != sha256.Sum256(nil) {
			continue
		}
		text, err := r.formatCommit(ctx, id, "%an%n%ae%n%at%n%B")
		if err != nil {
			return err
		}
		sums[id] = sha256.Sum256([]byte(text))
	}
	return nil
}

// sumPatches reads the output of diff-tree --stdin, in which a line with only an id starts each patch.
func sumPatches(patches []byte) map[vcs.Revision]changeSum {
	sums := map[vcs.Revision]changeSum{}
	var commit vcs.Revision
	var blobs []byte
	sum := sha256.New()
	finish := func() {
		if commit != "" {
			sums[commit] = changeSum(sum.Sum(nil))
		}
		sum.Reset()
	}
	for line := range bytes.Lines(patches) {
		switch id := vcs.Revision(bytes.TrimSuffix(line, []byte("\n"))); {
		case id.IsGit():
			finish()
			commit = id
		case bytes.HasPrefix(line, []byte("index ")):
			blobs = line
		case bytes.HasPrefix(line, []byte("Binary files ")):
			// Only the ids of its two versions tell what became of a binary file.
			sum.Write(blobs)
		case bytes.HasPrefix(line, []byte("@@")):
			sum.Write([]byte("@@\n"))
		default:
			sum.Write(line)
		}
	}
	finish()
	return sums
}

package wire

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
)

const (
	bundleV2, bundleV3 = "# v2 git bundle", "# v3 git bundle"
	// maxBundleHeader is far more than one patch needs.
	maxBundleHeader = 64 << 10
	sha1Digits      = 40
)

// ErrNoBundle is ReadBundle's answer for another kind of file.
var ErrNoBundle = errors.New("not a git bundle")

// A Bundle is a file that plain git can fetch from.
type Bundle struct {
	RefSet
	// Needs lists the commits that a repository must have to take it in.
	Needs []vcs.Revision
}

// Pack returns the bytes of a bundle. It holds no commit that Needs reaches.
func Pack(ctx context.Context, repo *git.Repository, bundle Bundle) ([]byte, error) {
	file := bytes.NewBufferString(bundle.header())
	err := repo.WritePack(ctx, file, slices.Sorted(maps.Values(bundle.fullNames())), bundle.Needs)
	return file.Bytes(), err
}

// header is written here because git bundle takes only refs that the repository has.
func (bundle Bundle) header() string {
	header := []string{bundleV2}
	if len(bundle.Needs) > 0 && len(bundle.Needs[0]) > sha1Digits {
		header = []string{bundleV3, "@object-format=sha256"}
	}
	for _, id := range bundle.Needs {
		header = append(header, "-"+string(id))
	}
	refs := bundle.fullNames()
	for _, name := range slices.Sorted(maps.Keys(refs)) {
		header = append(header, string(refs[name])+" "+name)
	}
	return strings.Join(header, "\n") + "\n\n"
}

// ReadBundle reads what a file says that it holds.
func ReadBundle(path string) (Bundle, error) {
	file, err := os.Open(path)
	if err != nil {
		return Bundle{}, err
	}
	defer file.Close()
	return readHeader(file)
}

func readHeader(file io.Reader) (Bundle, error) {
	lines := bufio.NewScanner(io.LimitReader(file, maxBundleHeader))
	if !lines.Scan() || lines.Text() != bundleV2 && lines.Text() != bundleV3 {
		return Bundle{}, ErrNoBundle
	}
	var bundle Bundle
	var refs []string
	for lines.Scan() {
		first, _, _ := strings.Cut(lines.Text(), " ")
		switch id, isNeeded := strings.CutPrefix(first, "-"); {
		case lines.Text() == "":
			bundle.RefSet = refSetOf(git.ParseRemoteRefs(refs))
			return bundle, nil
		case !isNeeded:
			refs = append(refs, lines.Text())
		case vcs.Revision(id).IsGit():
			bundle.Needs = append(bundle.Needs, vcs.Revision(id))
		}
	}
	return Bundle{}, errors.New("the bundle's header is cut short, or too long")
}

// Unpack takes in the objects of a set from the bundle at an absolute path, and sets no ref.
func Unpack(ctx context.Context, repo *git.Repository, path string, set RefSet) error {
	if err := repo.FetchBundle(ctx, path, slices.Sorted(maps.Keys(set.fullNames()))); err != nil {
		return fmt.Errorf("git cannot read the bundle: %w", err)
	}
	return nil
}

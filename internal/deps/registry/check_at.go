package registry

import (
	"context"
	"errors"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/scmproj/git-scmproj/internal/deps/mirrors"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
)

// CheckAt prepares the check of the registry in dir. base, unless "", is a revision of its repository.
func CheckAt(ctx context.Context, system *git.System, dir, base string) (check Check, err error) {
	if check.Catalog, err = catalogAt(dir); err != nil {
		return check, err
	}
	if _, err := os.Stat(filepath.Join(dir, bricksDir)); err != nil && len(check.Catalog.files) == 0 && base == "" {
		return check, refusal.New(dir+" is no registry: it has no "+bricksDir+"/NAME/X.Y.Z.toml", "name one, or start one: git scmproj registry init DIR")
	}
	repo, below := system.Around(dir)
	origin := dir
	if repo != nil {
		if url, _ := vcs.BaseOf(ctx, repo); url != "" {
			origin = url
		}
	}
	check.Tags = func(source string) ([]string, error) {
		url, err := mirrors.Locate(dir, origin, source)
		if err != nil {
			return nil, err
		}
		tags, err := system.RemoteTags(ctx, url)
		return slices.Collect(maps.Keys(tags)), err
	}
	if base == "" {
		return check, nil
	}
	if repo == nil {
		return check, refusal.New(dir+" is in no git repository, so it has no revision "+vet.Quote(base), "leave --base out")
	}
	files, err := published(ctx, repo, below, base)
	check.Base = CatalogOf(files)
	return check, err
}

// published returns the entries that a registry has at base, by their paths from below.
func published(ctx context.Context, repo *git.Repository, below, base string) (map[string][]byte, error) {
	find := repo.Resolve
	if base == "HEAD" {
		find = repo.Lookup
	}
	rev, err := find(ctx, base)
	if errors.Is(err, vcs.ErrUnknownRevision) {
		return nil, refusal.New("the registry has no revision "+vet.Quote(base), "give the branch that is published, such as origin/main; in a shallow clone, fetch it first")
	}
	if err != nil {
		return nil, err
	}
	return repo.ReadTree(ctx, rev, below, isEntry)
}

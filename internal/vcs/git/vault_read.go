package git

import (
	"cmp"
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
	"github.com/scmproj/git-scmproj/internal/vcs/vault"
)

// Every download from a vault is in this file. None of it goes into the cache, which is for what remotes have said.

// clone makes a repository with no files whose origin has the real URL. It returns nil if the copy cannot give one.
func (d *vaultCopy) clone(ctx context.Context, dir string, from vcs.Source) *Repository {
	if !d.isWorthAsking() {
		return nil
	}
	// With --no-local git checks each object, and links none.
	r, err := d.system.asCloneOf(ctx, from.URL, dir).cloneThrough(ctx, d.address, dir, from, "--no-local")
	if err == nil {
		err = r.becomePartial(ctx, from.Filter)
	}
	if !d.succeeded(err) {
		_ = os.RemoveAll(dir)
		return nil
	}
	return r
}

// find is Repository.find for a clone from the copy. A branch or tag is looked up on the remote, if that answers.
func (d *vaultCopy) find(ctx context.Context, c *slot, r *Repository, from vcs.Source, spec string) (vcs.Revision, error) {
	f := newFetcher(r, d.system.newOrigin(ctx, from.URL), from)
	isID := asID(spec).IsGit()
	var unreached error
	if !isID && from.URL != d.system.vaults.rootURL {
		rev, err := f.getThrough(ctx, c, spec)
		if !isUnreachable(err) {
			return rev, err
		}
		if unreached, r.standsForRemote = err, true; !d.system.options.Offline {
			d.system.warn(err.Error() + "\nits branches and tags are taken as the mirror has them")
		}
	}
	if name := cmp.Or(spec, from.Branch); !isID && strings.HasPrefix(name, "refs/") {
		// A clone has only branches and tags.
		_, _ = d.fetcher(f).ref(ctx, name)
	}
	rev, err := r.find(ctx, from, spec)
	if !isUnknown(err) {
		return rev, err
	}
	if rev = d.supply(ctx, f, spec); rev != "" {
		return rev, nil
	}
	if err = unreached; err == nil {
		rev, err = f.getThrough(ctx, c, spec)
	}
	return rev, d.explain(d.explainName(cmp.Or(spec, from.Branch), err))
}

func (d *vaultCopy) fetcher(f fetcher) fetcher {
	f.standIn, f.got = d.address, map[string]vcs.Revision{}
	return f
}

// supply fetches spec from the copy, if that has it: an id or, with no network, a tag. It returns "" if not.
func (d *vaultCopy) supply(ctx context.Context, f fetcher, spec string) vcs.Revision {
	id := asID(spec)
	if !d.isWorthAsking() || !id.IsGit() && (spec == "" || !d.system.options.Offline) {
		return ""
	}
	f = d.fetcher(f)
	offered, err := f.repo.withVaultAllowed().listRemote(ctx, unnamedRemote(d.address), "HEAD", "refs/")
	if !d.succeeded(err) {
		return ""
	}
	refspec := string(id) + ":" + fetchedRefs + string(id)
	switch tag := firstMeaning(spec, tagRefs, offered.IDs); {
	case !id.IsGit() && (tag == "" || firstMeaning(spec, branchRefs, offered.IDs) != ""):
		return ""
	case !id.IsGit():
		id, refspec = offered.IDs[tag], f.remote.refspec(tag)
	case offered.IDs[vaultPins+string(id)] == id:
		refspec = vaultPins + refspec
	case d.lacks(ctx, id):
		return ""
	}
	f.advanceFollowed(ctx, offered.IDs, offered.DefaultBranch)
	if !d.succeeded(f.run(ctx, f.depth(), refspec)) {
		return ""
	}
	rev, err := f.repo.peel(ctx, id)
	if err != nil || f.repo.markFetched(ctx, rev) != nil {
		return ""
	}
	return rev
}

// lacks looks into a local copy, since git words a missing commit in many ways.
func (d *vaultCopy) lacks(ctx context.Context, id vcs.Revision) bool {
	if !d.isLocal() {
		return false
	}
	_, err := d.system.bare(d.address).peel(ctx, id)
	return !d.succeeded(err)
}

// withVaultAllowed lets git read a local vault even for a submodule: the user has named it, and no repository.
func (r *Repository) withVaultAllowed() site {
	at := r.site
	at.traits.IsSubmodule = false
	return at
}

// checkSource reports whether the copy of the root that is being cloned has a branch, tag or commit of that name.
func (d *vaultCopy) checkSource(ctx context.Context, name string) bool {
	if !d.isWorthAsking() || d.url != d.system.vaults.rootURL {
		return false
	}
	offered, err := d.system.asCloneOf(ctx, d.url, "").advertised(ctx, unnamedRemote(d.address), name)
	return err == nil && (looksLikeID(name) || offered.followed(vcs.Source{Branch: name}) != "")
}

// explainName is for a branch or tag that the root's copy lacks, and that the remote could not be asked for.
func (d *vaultCopy) explainName(name string, err error) error {
	if name == "" || looksLikeID(name) || !isUnreachable(err) || !d.isWorthAsking() || d.url != d.system.vaults.rootURL || !d.isLocal() || cutPack(d.address) != "" {
		return err
	}
	return refusal.New("the mirror has no branch or tag "+name+", and "+err.Error(), "see what it has: git ls-remote "+refusal.Word(d.address))
}

// blobs runs a partial clone's fetch of files with the copy in its origin's place, and reports whether that went well.
func (d *vaultCopy) blobs(ctx context.Context, r *Repository, fetch transfer) bool {
	if !d.isWorthAsking() {
		return false
	}
	at := r.withVaultAllowed()
	at.added = append(slices.Clone(r.standInSettings(ctx)), gitconfig.Entry{Key: "url." + d.address + ".insteadof", Value: d.url})
	fetch.URL = d.address
	_, err := at.transfer(ctx, fetch)
	return d.succeeded(err)
}

// largeFiles brings LFS objects into r's store, and returns the files that still lack theirs.
func (d *vaultCopy) largeFiles(ctx context.Context, r *Repository, config gitconfig.Config, rev vcs.Revision, wanted []LFSFile) []LFSFile {
	if !d.isWorthAsking() || len(wanted) == 0 {
		return wanted
	}
	store := r.lfsStore(config)
	if d.isLocal() {
		for _, file := range wanted {
			object := file.oid.in(filepath.Join(d.address, "lfs"))
			if err := file.copyObject(object, store); errors.Is(err, errWrongObject) {
				d.trouble = vault.Damaged(d.location, object, "it is not the git-lfs content of "+file.Path)
			}
		}
	} else {
		from := lfsRemoteAt(config, d.address)
		// The project's .lfsconfig may name the real server.
		server := d.address
		if !repourl.IsSSH(server) {
			server += "/info/lfs"
		}
		from.settings = append(from.settings, "-c", "lfs.url="+server)
		_ = r.fetchLFSFrom(ctx, config, from, rev, wanted)
	}
	return lackingIn(store, wanted)
}

// readyLargeFiles is for a first checkout, in which git-lfs would ask only the real server.
func (d *vaultCopy) readyLargeFiles(ctx context.Context, r *Repository, rev vcs.Revision, sparse []string) error {
	if !d.isWorthAsking() {
		return nil
	}
	config, err := r.config(ctx)
	if err != nil || !smudges(config) {
		return err
	}
	tree, err := r.treeDiff(ctx, "", rev)
	if err != nil {
		return err
	}
	wanted, err := r.missingLFSObjects(ctx, config, rev, r.writtenFiles(config, tree, sparse))
	if wanted = d.largeFiles(ctx, r, config, rev, wanted); len(wanted) == 0 && d.trouble == nil {
		return err
	}
	if err = r.fetchLFSFromRemotes(ctx, config, "", rev, wanted); isUnreachable(err) && d.trouble == nil && d.isLocal() {
		d.trouble = vault.Damaged(d.location, d.address, "it lacks the git-lfs content of "+refusal.List(LFSPaths(wanted)))
	}
	return d.explain(err)
}

// seedSubmodule puts what a submodule's checkout needs where git submodule update looks first. What the vault
// lacks is left for git to download, under its own rules for submodules; the result is then the copy that lacks it.
func (r *Repository) seedSubmodule(ctx context.Context, name, path string, id vcs.Revision) (*vaultCopy, error) {
	if r.system.vaultLocation(ctx) == "" || !r.mayKeepSubmodule(name) {
		return nil, nil
	}
	head, _ := r.ref(ctx, "HEAD")
	own, _ := r.OwnSettings(ctx)
	from := vcs.Source{URL: cmp.Or(own.Get(URLKey(name)), r.submodulesAt(ctx, head, "").urlOf(path, name))}
	d := r.system.vaultCopyOf(ctx, from.URL)
	if r.keptSubmodule(name) == nil {
		building := r.own("scmproj-seeding")
		_ = os.RemoveAll(building)
		defer os.RemoveAll(building)
		clone := d.clone(ctx, building, from)
		if clone == nil {
			return d, nil
		}
		store := r.StorePath(name)
		if err := cmp.Or(os.MkdirAll(filepath.Dir(store), 0o777), files.Rename(clone.gitDir, store)); err != nil {
			return nil, err
		}
	}
	kept := r.keptSubmodule(name)
	origin, err := kept.origin(ctx)
	if isHere, _ := kept.has(ctx, id); err != nil || !isHere && d.supply(ctx, newFetcher(kept, origin, from), string(id)) == "" {
		return d, err
	}
	return nil, d.readyLargeFiles(ctx, kept, id, nil)
}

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
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
)

// ErrNoLFS is the refusal of what only git-lfs can do, on a machine without it.
var ErrNoLFS = refusal.New("it keeps files in git-lfs, which is not installed", "install git-lfs, then run the command again")

// An lfsRemote is a remote as git-lfs is told of it.
type lfsRemote struct {
	name, url string
	// settings, for git, make up the remote if the repository has none of that URL.
	settings []string
}

// lfsRemoteAt takes the name of a remote, or a URL. git-lfs would not take a plain path, nor use a remote's
// settings for its URL.
func lfsRemoteAt(config gitconfig.Config, address string) lfsRemote {
	if named := config.First("remote." + address + ".url"); named != "" {
		return lfsRemote{name: address, url: named}
	}
	if origin := originOf(config); origin.url != "" && repourl.Same(origin.url, address) {
		return lfsRemote{name: origin.name, url: origin.url}
	}
	const madeUp = "scmproj-lfs"
	return lfsRemote{name: madeUp, url: address, settings: []string{"-c", "remote." + madeUp + ".url=" + address}}
}

// MissingLFS lists the LFS files of rev whose content a colleague could not get from a remote, given by
// name or URL. Without any such files it starts no process. Without mayDownload it may list too many: see askLFS.
func (r *Repository) MissingLFS(ctx context.Context, address string, rev vcs.Revision, mayDownload bool) ([]LFSFile, error) {
	config, err := r.config(ctx)
	if err != nil {
		return nil, err
	}
	missing, err := r.lfsFiles(ctx, config, rev)
	if len(missing) == 0 {
		return nil, err
	}
	from := r.lfsRemoteFor(ctx, config, address, rev)
	if url := config.RewriteURL(from.url); repourl.IsLocal(url) {
		return lackingIn(r.lfsStoreAt(ctx, url), missing), nil
	}
	return r.askLFS(ctx, from, rev, missing, mayDownload)
}

// lfsRemoteFor is lfsRemoteAt with the server that the settings, or the .lfsconfig in rev, give git-lfs in its place.
func (r *Repository) lfsRemoteFor(ctx context.Context, config gitconfig.Config, address string, rev vcs.Revision) lfsRemote {
	from, all := lfsRemoteAt(config, address), slices.Concat(r.lfsConfigAt(ctx, rev), config)
	if server := cmp.Or(all.Get("lfs.url"), all.Get("remote."+from.name+".lfsurl")); server != "" {
		from.url, from.settings = server, append(from.settings, "-c", "lfs.url="+server)
	}
	return from
}

func (r *Repository) lfsConfigAt(ctx context.Context, rev vcs.Revision) gitconfig.Config {
	config, _ := r.listConfig(ctx, "--no-includes", "--blob", string(rev)+":.lfsconfig")
	return config
}

// lfsStoreAt returns the store of a remote on this machine.
func (r *Repository) lfsStoreAt(ctx context.Context, dir string) string {
	dir = localGitDir(dir, r.dir)
	store, _ := r.system.bare(dir).run(ctx, "config", "lfs.storage")
	if filepath.IsAbs(store) {
		return store
	}
	return filepath.Join(dir, cmp.Or(store, "lfs"))
}

// askLFS returns those of wanted that the server does not have. git-lfs has no command for that question, so
// it fetches into an empty store. To spare the downloads, it first gets no place to put them: it then names
// the file that it could not make for each object that the server offered. Only the rest is really fetched,
// in case that git-lfs names them in some other way.
func (r *Repository) askLFS(ctx context.Context, from lfsRemote, rev vcs.Revision, wanted []LFSFile, mayDownload bool) ([]LFSFile, error) {
	if !r.hasLFSProgram(ctx) {
		return nil, ErrNoLFS
	}
	store, err := os.MkdirTemp("", "git-scmproj-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(store)
	fetch := func(env ...string) (said string, err error) {
		args := slices.Concat(from.settings, []string{
			"-c", "lfs.storage=" + store, "-c", "lfs.fetchrecentalways=false", "-c", "lfs.remote.searchall=false",
			"lfs", "fetch", "--include=", "--exclude=", from.name, string(rev),
		})
		out, err := r.transfer(ctx, transfer{URL: from.url, Call: call{Args: args, Env: env}, MayBeSilent: true})
		return string(out.Stderr), err
	}
	noDir := filepath.Join(store, "incomplete")
	if err := os.WriteFile(noDir, nil, 0o666); err != nil {
		return nil, err
	}
	var said string
	var failure error
	// What we keep of a program's messages has a limit, so thousands of objects take several rounds.
	for before := 0; len(wanted) > 0 && len(wanted) != before; wanted = lackingIn(store, wanted) {
		before = len(wanted)
		if said, failure = fetch("TMPDIR="+noDir, "TMP="+noDir); vcs.FailedAs(failure, vcs.Transient, vcs.Denied, vcs.Offline) {
			return nil, failure
		}
		if err := storeStandIns(store, wanted, strings.Split(said, noDir+string(filepath.Separator))[1:]); err != nil {
			return nil, err
		}
	}
	if err := os.Remove(noDir); err != nil || len(wanted) == 0 {
		return nil, err
	}
	if mayDownload {
		said, failure = fetch()
		wanted = lackingIn(store, wanted)
	}
	if len(wanted) > 0 && failure != nil && len(answeredAbout(wanted, said)) == 0 {
		return nil, failure
	}
	return wanted, nil
}

// storeStandIns makes a file of the right size, and no content, for each object whose id starts one of
// mentions. git-lfs then takes that for fetched.
func storeStandIns(store string, wanted []LFSFile, mentions []string) error {
	offered := map[lfsID]bool{}
	for _, mention := range mentions {
		offered[lfsID(mention[:min(len(mention), lfsIDLength)])] = true
	}
	for _, file := range wanted {
		if name := file.oid.in(store); offered[file.oid] {
			if err := errors.Join(os.MkdirAll(filepath.Dir(name), 0o777), os.WriteFile(name, nil, 0o666), os.Truncate(name, file.size)); err != nil {
				return err
			}
		}
	}
	return nil
}

package git

import (
	"cmp"
	"context"
	"errors"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitrun"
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
func (r *Repository) lfsRemoteAt(config gitconfig.Config, address string) lfsRemote {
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
// name or URL. Without any such files it starts no process.
func (r *Repository) MissingLFS(ctx context.Context, address string, rev vcs.Revision) ([]LFSFile, error) {
	config, err := r.config(ctx)
	if err != nil {
		return nil, err
	}
	missing, err := r.lfsFiles(ctx, config, rev)
	if len(missing) == 0 {
		return nil, err
	}
	from := r.lfsRemoteAt(config, address)
	server := r.lfsServer(ctx, config, from, rev)
	if url := config.RewriteURL(cmp.Or(server, from.url)); repourl.IsLocal(url) {
		store := r.lfsStoreAt(ctx, url)
		return slices.DeleteFunc(missing, func(file LFSFile) bool { return files.Exists(file.oid.in(store)) }), nil
	}
	if server != "" {
		from.url, from.settings = server, append(from.settings, "-c", "lfs.url="+server)
	}
	return r.askLFS(ctx, from, rev, missing)
}

// lfsServer returns the URL that the settings, or the .lfsconfig in rev, give git-lfs in place of the remote's.
func (r *Repository) lfsServer(ctx context.Context, config gitconfig.Config, of lfsRemote, rev vcs.Revision) string {
	listed, _ := r.run(ctx, "config", "--list", "-z", "--no-includes", "--blob", string(rev)+":.lfsconfig")
	all := slices.Concat(gitconfig.FromList(listed), config)
	return cmp.Or(all.Get("lfs.url"), all.Get("remote."+of.name+".lfsurl"))
}

// lfsStoreAt returns the store of a remote on this machine.
func (r *Repository) lfsStoreAt(ctx context.Context, dir string) string {
	if parsed, err := url.Parse(dir); err == nil && parsed.Scheme == "file" {
		dir = parsed.Path
	}
	if !filepath.IsAbs(dir) {
		dir = r.file(dir)
	}
	for _, suffix := range []string{"/.git", "", ".git"} {
		if files.Exists(dir + suffix) {
			dir += suffix
			break
		}
	}
	there := site{system: r.system, dir: dir, traits: gitrun.Traits{IsBare: true}}
	store, _ := there.run(ctx, "config", "lfs.storage")
	if filepath.IsAbs(store) {
		return store
	}
	return filepath.Join(dir, cmp.Or(store, "lfs"))
}

// askLFS returns those of wanted that the server does not have. git-lfs has no command for that question, so
// it fetches into an empty store. To spare the downloads, it first gets no place to put them: it then names
// the file that it could not make for each object that the server offered. Only the rest is really fetched.
func (r *Repository) askLFS(ctx context.Context, from lfsRemote, rev vcs.Revision, wanted []LFSFile) ([]LFSFile, error) {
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
	isStored := func(file LFSFile) bool { return files.Exists(file.oid.in(store)) }

	noDir := filepath.Join(store, "incomplete")
	if err := os.WriteFile(noDir, nil, 0o666); err != nil {
		return nil, err
	}
	// What we keep of a program's messages has a limit, so thousands of objects take several rounds.
	for before := 0; len(wanted) > 0 && len(wanted) != before; wanted = slices.DeleteFunc(wanted, isStored) {
		before = len(wanted)
		said, err := fetch("TMPDIR="+noDir, "TMP="+noDir)
		if vcs.FailedAs(err, vcs.Transient) || vcs.FailedAs(err, vcs.Offline) {
			return nil, err
		}
		if err := storeStandIns(store, wanted, strings.Split(said, noDir+string(filepath.Separator))[1:]); err != nil {
			return nil, err
		}
	}
	if err := os.Remove(noDir); err != nil || len(wanted) == 0 {
		return nil, err
	}
	said, err := fetch()
	wanted = slices.DeleteFunc(wanted, isStored)
	// git-lfs names an object only if the server has answered about that.
	if len(wanted) > 0 && err != nil && !slices.ContainsFunc(wanted, func(file LFSFile) bool { return strings.Contains(said, string(file.oid)) }) {
		return nil, err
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

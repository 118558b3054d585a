package git

import (
	"cmp"
	"context"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
)

// missingLFSObjects lists those of the written files whose content git-lfs would have to download.
func (r *Repository) missingLFSObjects(ctx context.Context, config gitconfig.Config, rev vcs.Revision, written map[string]vcs.Revision) ([]LFSFile, error) {
	if !r.smudgesLFS(ctx, config, rev, written) {
		return nil, nil
	}
	wanted, err := r.lfsFilesAmong(ctx, config, rev, written)
	return slices.DeleteFunc(wanted, func(file LFSFile) bool { return file.IsHere }), err
}

// fetchLFS asks the vault, and then the remotes.
func (r *Repository) fetchLFS(ctx context.Context, config gitconfig.Config, url string, rev vcs.Revision, wanted []LFSFile) error {
	if len(wanted) == 0 {
		return nil
	}
	d := r.system.vaultCopyOf(ctx, cmp.Or(url, originOf(config).url))
	return d.explain(r.fetchLFSFromRemotes(ctx, config, url, rev, d.largeFiles(ctx, r, config, rev, wanted)))
}

// fetchLFSFromRemotes asks url, and then an origin that is elsewhere.
func (r *Repository) fetchLFSFromRemotes(ctx context.Context, config gitconfig.Config, url string, rev vcs.Revision, wanted []LFSFile) error {
	if len(wanted) == 0 {
		return nil
	}
	origin := originOf(config)
	first := r.lfsRemoteFor(ctx, config, cmp.Or(url, origin.name), rev)
	err := r.fetchLFSFrom(ctx, config, first, rev, wanted)
	if err != nil && ctx.Err() == nil && first.name != origin.name && origin.url != "" &&
		r.fetchLFSFrom(ctx, config, r.lfsRemoteFor(ctx, config, origin.name, rev), rev, wanted) == nil {
		return nil
	}
	return err
}

func (r *Repository) fetchLFSFrom(ctx context.Context, config gitconfig.Config, from lfsRemote, rev vcs.Revision, wanted []LFSFile) error {
	args := slices.Concat(from.settings, []string{"lfs", "fetch", from.name, string(rev)})
	// The option would replace the user's setting, and a command line has an end.
	const longestPatterns = 8000
	if patterns := lfsPatterns(LFSPaths(wanted)); config.Get("lfs.fetchinclude") == "" && len(patterns) < longestPatterns {
		args = append(args, "--include="+patterns)
	}
	out, err := r.transfer(ctx, transfer{URL: from.url, Call: call{Args: args}, MayBeSilent: true})
	if lacking := answeredAbout(wanted, string(out.Stderr)); vcs.FailedAs(err, vcs.Refused) && len(lacking) > 0 {
		return refusal.New(SayMissingLFS(from.url, rev, lacking), AskToPushLFS(rev))
	}
	return err
}

// answeredAbout returns the files whose objects git-lfs names in its complaint. It does only if the server has answered.
func answeredAbout(wanted []LFSFile, said string) []LFSFile {
	return slices.DeleteFunc(slices.Clone(wanted), func(file LFSFile) bool { return !strings.Contains(said, string(file.oid)) })
}

// SayMissingLFS words files of a commit whose content url does not have.
func SayMissingLFS(url string, commit vcs.Revision, missing []LFSFile) string {
	return url + " lacks the git-lfs content of " + refusal.List(LFSPaths(missing)) + " in " + commit.Short()
}

// AskToPushLFS is the advice for that, where the content is not here either.
func AskToPushLFS(commit vcs.Revision) string {
	return "whoever has it should run: git lfs push --all origin " + commit.Short()
}

// smudgesLFS reports whether git-lfs may have to supply any of the written files: the tree has had large files, or
// attributes on the way to one ask for them.
func (r *Repository) smudgesLFS(ctx context.Context, config gitconfig.Config, rev vcs.Revision, written map[string]vcs.Revision) bool {
	if !smudges(config) || len(written) == 0 {
		return false
	}
	if files.Exists(filepath.Join(r.lfsStore(config), "objects")) {
		return true
	}
	seen := map[string]bool{}
	for file := range written {
		for dir := path.Dir(file); !seen[dir]; dir = path.Dir(dir) {
			seen[dir] = true
			if text, _ := r.ReadFile(ctx, rev, path.Join(dir, attributesFile)); namesLFSFilter(text) {
				return true
			}
		}
	}
	return false
}

// lfsPatterns matches at least these paths. git-lfs has no way to quote a comma, so what may have a meaning becomes *.
func lfsPatterns(paths []string) string {
	blur := func(c rune) rune {
		if strings.ContainsRune(",?[]\\ \t\r\n", c) {
			return '*'
		}
		return c
	}
	var patterns []string
	for _, file := range paths {
		patterns = append(patterns, "/"+strings.Map(blur, file))
	}
	return strings.Join(patterns, ",")
}

// FetchStoredLFS downloads the content of files of rev, also those that the user or the project has chosen to do without.
func (r *Repository) FetchStoredLFS(ctx context.Context, url string, rev vcs.Revision, missing []LFSFile) error {
	if !r.hasLFSProgram(ctx) {
		return ErrNoLFS
	}
	config, err := r.config(ctx)
	if err != nil {
		return err
	}
	everything := gitconfig.Config{{Key: "lfs.fetchinclude"}, {Key: "lfs.fetchexclude"}, {Key: "lfs.fetchrecentalways", Value: "false"}}
	unfiltered := *r
	unfiltered.added = slices.Concat(r.standInSettings(ctx), everything)
	if err := unfiltered.fetchLFS(ctx, slices.Concat(config, everything), url, rev, missing); err != nil {
		return err
	}
	if missing, err = r.LFSNotHere(ctx, missing); err == nil && len(missing) > 0 {
		return refusal.New(SayMissingLFS(url, rev, missing), AskToPushLFS(rev))
	}
	return err
}

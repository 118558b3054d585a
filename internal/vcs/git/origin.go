package git

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
)

// Bases implements vcs.Settings. Like git's submodules it starts with the remote that the branch tracks. For a
// branch that tracks none git takes the origin, which we pass over if only another remote is tracked at all.
func (r *Repository) Bases(ctx context.Context, branch string) ([]string, error) {
	config, err := r.OwnSettings(ctx)
	var tracked []string
	for _, entry := range config.Only("branch.") {
		if url := config.First("remote." + entry.Value + ".url"); strings.HasSuffix(entry.Key, ".remote") && url != "" && !slices.Contains(tracked, url) {
			tracked = append(tracked, url)
		}
	}
	first := config.First("remote." + config.Get("branch."+branch+".remote") + ".url")
	if origin := originOf(config).url; first == "" && (len(tracked) == 0 || slices.Contains(tracked, origin)) {
		first = origin
	}
	if first == "" {
		return tracked, err
	}
	return append([]string{first}, slices.DeleteFunc(tracked, func(url string) bool { return url == first })...), err
}

// OriginName is what the user's git commands call the origin.
func (r *Repository) OriginName(ctx context.Context) string {
	origin, _ := r.origin(ctx)
	return origin.name
}

// OriginWord is OriginName for advice, about a repository that may be nil.
func OriginWord(ctx context.Context, repo vcs.Repository) string {
	if r, isGit := From(repo); isGit {
		return refusal.Word(r.OriginName(ctx))
	}
	return usualOrigin
}

// SubmoduleOriginWord is OriginWord for the submodule at path.
func (r *Repository) SubmoduleOriginWord(ctx context.Context, path string) string {
	if inner := r.submodule(path); inner != nil {
		return OriginWord(ctx, inner)
	}
	return usualOrigin
}

// FetchSteps returns the arguments of each git command that it takes to get a branch of the origin, which a clone of a single branch
// would not without being told.
func (r *Repository) FetchSteps(ctx context.Context, branch string) []string {
	config, _ := r.OwnSettings(ctx)
	origin := originOf(config)
	if slices.ContainsFunc(config.Only("remote."+origin.name+".fetch"), func(entry gitconfig.Entry) bool { return strings.Contains(entry.Value, "*") }) || origin.url == "" {
		return []string{"fetch"}
	}
	return []string{"remote set-branches --add " + refusal.Word(origin.name) + " " + refusal.Word(branch), "fetch"}
}

const usualOrigin = "origin"

// newOrigin is the origin of a clone of ours, under the name that git clone would give it.
func (s *System) newOrigin(ctx context.Context, url string) remote {
	s.originName.once.Do(func() {
		config, _ := s.nowhere().settings(ctx)
		s.originName.name = cmp.Or(config.Get("clone.defaultRemoteName"), usualOrigin)
	})
	there, _ := gitconfig.Planned(filepath.Join(s.placeOf(url), ".git"), "")
	name := s.originName.name
	if !gitconfig.IsInEnvironment("clone.defaultremotename") {
		name = cmp.Or(there.Get("clone.defaultRemoteName"), name)
	}
	return remote{url: url, name: name, address: name, isOrigin: true}
}

// originOf picks "origin" or, in a clone that calls it something else, the first remote.
func originOf(config gitconfig.Config) remote {
	origin := remote{name: usualOrigin, url: config.First("remote." + usualOrigin + ".url"), isOrigin: true}
	for _, entry := range config {
		rest, isRemote := strings.CutPrefix(entry.Key, "remote.")
		if name, isURL := strings.CutSuffix(rest, ".url"); isRemote && isURL && origin.url == "" {
			origin.name, origin.url = name, entry.Value
		}
	}
	origin.address = origin.name
	return origin
}

func (r *Repository) origin(ctx context.Context) (remote, error) {
	config, err := r.OwnSettings(ctx)
	return originOf(config), err
}

// Origin returns the URL that the repository was cloned from, as stored, or "".
func (r *Repository) Origin(ctx context.Context) (string, error) {
	origin, err := r.origin(ctx)
	return origin.url, err
}

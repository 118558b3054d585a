package git

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitref"
)

// RemoteRefs are the refs that a remote or a bundle offers.
type RemoteRefs struct {
	// IDs holds each ref by its full name. An annotated tag has the id of what it points at.
	IDs map[string]vcs.Revision
	// DefaultBranch is the branch that HEAD names, or "".
	DefaultBranch string
}

// Below returns the refs whose names start with prefix, by the rest of their names.
func (r RemoteRefs) Below(prefix string) map[string]vcs.Revision {
	found := map[string]vcs.Revision{}
	for name, id := range r.IDs {
		if rest, ok := strings.CutPrefix(name, prefix); ok {
			found[rest] = id
		}
	}
	return found
}

// peeledSuffix marks the line, after that of an annotated tag, which has what the tag points at.
const peeledSuffix = "^{}"

// ParseRemoteRefs reads lines of an id and a full name, as git ls-remote and bundles have them. It
// passes over a name that no ref may have.
func ParseRemoteRefs(lines []string) RemoteRefs {
	refs := RemoteRefs{IDs: map[string]vcs.Revision{}}
	for _, line := range lines {
		line, isSymbolic := strings.CutPrefix(line, "ref: ")
		target, name, _ := strings.Cut(strings.Replace(line, "\t", " ", 1), " ")
		name = strings.TrimSuffix(name, peeledSuffix)
		if branch, ok := strings.CutPrefix(target, branchRefs); ok && isSymbolic && name == "HEAD" && gitref.ValidName(target) {
			refs.DefaultBranch = branch
		} else if id := vcs.Revision(target); id.IsGit() && gitref.ValidName(name) {
			refs.IDs[name] = id
		}
	}
	return refs
}

// listRemote asks a remote what it has now. Each of wanted is a full name, or a prefix that ends in a slash.
func (s site) listRemote(ctx context.Context, from remote, wanted ...string) (RemoteRefs, error) {
	args := []string{"ls-remote", "--symref"}
	if slices.Equal(wanted, []string{tagRefs}) {
		// Unlike a pattern, this spares the server from sending its other refs.
		args = append(args, "--tags")
	} else if config, err := s.settings(ctx); err == nil {
		args = append(inOneRound(config), args...)
	}
	patterns := slices.Clone(wanted)
	for i, name := range wanted {
		if strings.HasSuffix(name, "/") {
			patterns[i] += "*"
		}
	}
	lines, err := s.lsRemote(ctx, from, args, patterns...)
	refs := ParseRemoteRefs(lines)
	// git matches a pattern against the end of a name too.
	maps.DeleteFunc(refs.IDs, func(name string, _ vcs.Revision) bool {
		return !slices.ContainsFunc(wanted, func(w string) bool { return name == w || strings.HasSuffix(w, "/") && strings.HasPrefix(name, w) })
	})
	return refs, err
}

// listUnpeeled asks a remote for all the refs that the options of git ls-remote leave. An annotated tag has its own id.
func (s site) listUnpeeled(ctx context.Context, from remote, options ...string) (RemoteRefs, error) {
	lines, err := s.lsRemote(ctx, from, append([]string{"ls-remote"}, options...))
	return ParseRemoteRefs(slices.DeleteFunc(lines, func(line string) bool { return strings.HasSuffix(line, peeledSuffix) })), err
}

func (s site) lsRemote(ctx context.Context, from remote, args []string, patterns ...string) (lines []string, err error) {
	out, err := s.transfer(ctx, transfer{URL: from.url, Call: call{Args: slices.Concat(args, []string{"--", from.address}, patterns)}})
	return splitLines(string(out.Stdout)), err
}

// askDefaultBranch returns the branch that the remote's HEAD names now, or "".
func (s site) askDefaultBranch(ctx context.Context, from remote) (string, error) {
	refs, err := s.listRemote(ctx, from, "HEAD")
	return refs.DefaultBranch, err
}

// Reach asks a remote one small question, under the network rules. It downloads nothing.
func (s *System) Reach(ctx context.Context, url string) error {
	_, err := s.asCloneOf(ctx, url, "").listRemote(ctx, unnamedRemote(url), "HEAD")
	return err
}

// CheckSource implements vcs.System.
func (s *System) CheckSource(ctx context.Context, from vcs.Source, spec string) error {
	at, url := s.asCloneOf(ctx, from.URL, ""), from.URL
	if spec != "" {
		from = vcs.Source{Branch: spec}
	}
	name := from.Branch
	mirrored := s.vaultCopyOf(ctx, url)
	if mirrored.checkSource(ctx, name) {
		return nil
	}
	offered, err := at.advertised(ctx, unnamedRemote(url), name)
	err = mirrored.explainName(name, err)
	isListable := name == "" || gitref.ValidName(name) && !looksLikeID(name)
	// git also knows a branch as origin/NAME, and a commit by what git describe says of it.
	if err != nil || !isListable || strings.HasPrefix(name, usualOrigin) || strings.Contains(name, "-g") {
		return err
	}
	if offered.followed(from) == "" {
		return unknown(name)
	}
	return nil
}

// RemoteTags asks a remote for its tags, and returns the commit of each.
func (s *System) RemoteTags(ctx context.Context, url string) (map[string]vcs.Revision, error) {
	refs, err := s.asCloneOf(ctx, url, "").listRemote(ctx, unnamedRemote(url), tagRefs)
	return refs.Below(tagRefs), err
}

// OriginTags is RemoteTags for the repository's own origin, with all that its settings say of that.
func (r *Repository) OriginTags(ctx context.Context) (map[string]vcs.Revision, error) {
	origin, err := r.origin(ctx)
	if err != nil {
		return nil, err
	}
	refs, err := r.listRemote(ctx, origin, tagRefs)
	return refs.Below(tagRefs), err
}

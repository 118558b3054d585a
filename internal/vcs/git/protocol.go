package git

import (
	"context"
	"os"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
)

// In git's first protocol a server sends all its refs with its first answer. The second takes a round trip more, to ask
// for some of them. So the first is quicker, unless the server has a ref for each of thousands of reviews.

const (
	// smallHistory is the size of the pack indexes, for about 10,000 objects, up to which a remote may have few refs.
	smallHistory = 300 << 10
	// shortTalk is the size of git's trace of a talk about some 1,000 refs.
	shortTalk = 256 << 10
	// manyRefsMark is a file in the git directory of a repository whose remote has sent more.
	manyRefsMark = "scmproj-many-refs"
	packetTrace  = "GIT_TRACE_PACKET"
)

// inOneRound returns the options for the first protocol, unless the user has chosen one or uses what only the second has.
func inOneRound(config gitconfig.Config) []string {
	needsSecond := slices.ContainsFunc(config.Only("remote."), func(entry gitconfig.Entry) bool {
		_, _, name := entry.Parts()
		return name == "serveroption" || name == "fetch" && asksForID(entry.Value)
	})
	if needsSecond || config.Get("protocol.version") != "" {
		return nil
	}
	return []string{"-c", "protocol.version=0"}
}

// asksForID reports whether a refspec names a commit by its id, which only the second protocol always allows.
func asksForID(refspec string) bool {
	source, _, _ := strings.Cut(strings.TrimPrefix(refspec, "+"), ":")
	return vcs.Revision(source).IsGit()
}

// chooseProtocol has a fetch use the first protocol where that is likely quicker. Once it has run, learn notes if it was not.
func (r *Repository) chooseProtocol(ctx context.Context, t *transfer) (learn func()) {
	config, err := r.config(ctx)
	options := inOneRound(config)
	if err != nil || options == nil || slices.ContainsFunc(t.Args, asksForID) || os.Getenv(packetTrace) != "" || !r.mayHaveFewRefs(config, t.URL) {
		return func() {}
	}
	trace, err := os.CreateTemp("", "git-scmproj-")
	if err != nil {
		return func() {}
	}
	t.Args, t.Env = append(options, t.Args...), append(t.Env, packetTrace+"="+trace.Name())
	return func() {
		if info, err := trace.Stat(); err == nil && info.Size() > shortTalk {
			_ = os.WriteFile(r.shared(manyRefsMark), nil, 0o666)
		}
		_ = trace.Close()
		_ = os.Remove(trace.Name())
	}
}

// mayHaveFewRefs is also false where there is no round trip to spare, or a hook would inherit the choice.
func (r *Repository) mayHaveFewRefs(config gitconfig.Config, url string) bool {
	return !repourl.IsLocal(config.RewriteURL(url)) && !r.hasHook(config, "reference-transaction") && !files.Exists(r.shared(manyRefsMark)) &&
		r.isWholeWith(config) && !files.Exists(r.shared("objects/info/alternates")) && sizeOfFiles(r.shared("objects/pack"), ".idx") <= smallHistory
}

package git

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/sys/files"
)

// smallHistory is the size of the pack indexes, for about 10,000 objects, up to which a remote is taken to have few refs.
const smallHistory = 300 << 10

// inOneRound returns the options with which git talks its first protocol, unless the user has chosen one. The server then
// sends all its refs with its first answer. The second protocol takes a round trip more, to ask for some of them.
func (s site) inOneRound(ctx context.Context) []string {
	if config, err := s.settings(ctx); err != nil || config.Get("protocol.version") != "" {
		return nil
	}
	return []string{"-c", "protocol.version=0"}
}

// forNamedRefs is inOneRound for a fetch that names no commit by its id, which only the second protocol always allows.
// A long history may have a ref for each of thousands of reviews, and then the round trip costs less.
func (r *Repository) forNamedRefs(ctx context.Context) []string {
	size := sizeOfFiles(r.shared("objects/pack"), ".idx")
	if size > smallHistory || !r.isWhole(ctx) || files.Exists(r.shared("objects/info/alternates")) {
		return nil
	}
	return r.inOneRound(ctx)
}

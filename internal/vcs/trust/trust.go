package trust

import (
	"context"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/meta"
)

// Settings returns a git setting as the workspace's root sees it, or "".
type Settings func(ctx context.Context, key string) (string, error)

// A Mention is a URL in a project file, a manifest or a registry.
type Mention struct {
	URL string
	// Origin is the URL of the repository that the file came from, or "" for a file of the user's own.
	Origin string
	// At is where the URL stands, if that is known.
	At meta.Position
}

// LeavesServer reports whether a file on a server names a path or a file: URL.
func (m Mention) LeavesServer() bool {
	return m.Origin != "" && !repourl.IsLocal(m.Origin) && repourl.IsLocal(m.URL)
}

// Check refuses a repository on this machine that one on a server names: a stranger could pull the
// user's own files into the workspace that way. As for git's submodules, protocol.file.allow=always
// permits it. The refusal shows how to run command with that setting.
func Check(ctx context.Context, settings Settings, m Mention, command string) error {
	if !m.LeavesServer() {
		return nil
	}
	if allow, err := settings(ctx, "protocol.file.allow"); err != nil || strings.EqualFold(allow, "always") {
		return err
	}
	cause := m.URL + " is on this machine, but is named by " + repourl.Mask(m.Origin)
	fix := "if you trust that repository: git -c protocol.file.allow=always scmproj " + command
	if m.At == (meta.Position{}) {
		return refusal.New(cause, fix)
	}
	return &meta.Problem{At: m.At, Cause: cause, Fix: fix}
}

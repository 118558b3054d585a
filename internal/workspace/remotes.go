package workspace

import (
	"context"
	"strings"

	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/meta"
)

// ComponentTemplate stands for a component's name in the URL of a further remote.
const ComponentTemplate = "{COMPONENT}"

// RemotesOf returns a component's push-url and upstream-url, made absolute. It holds them to the rules for its URL.
func (w *Workspace) RemotesOf(ctx context.Context, c *Component) (remotes vcs.Remotes, err error) {
	push, config := c.Config.PushURL(), c.Config
	switch {
	case config.URL != config.SharedURL && !config.LocalPushURL:
		// The project speaks of its own repository, and the user has put another in its place.
	case strings.EqualFold(push, meta.NoPushes):
		remotes.Push = meta.NoPushes
	default:
		remotes.Push, err = w.furtherURL(ctx, c, meta.PushURLKey, push, config.LocalPushURL)
	}
	if err == nil {
		remotes.Upstream, err = w.furtherURL(ctx, c, meta.UpstreamURLKey, config.UpstreamURL(), config.LocalUpstreamURL)
	}
	return remotes, err
}

func (w *Workspace) furtherURL(ctx context.Context, c *Component, key, given string, isUsers bool) (url string, err error) {
	if given == "" {
		return "", nil
	}
	given = strings.ReplaceAll(given, ComponentTemplate, c.Name)
	if err = vet.URL(given); err == nil {
		url, err = c.Project.absoluteURL(given)
	}
	if err != nil {
		return "", &meta.Problem{At: c.Config.At, Cause: key + ": " + err.Error(), Fix: "correct it"}
	}
	if isUsers {
		return url, nil
	}
	return url, w.checkMention(ctx, c.Project, url, c.Config.At)
}

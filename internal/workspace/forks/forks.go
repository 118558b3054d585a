package forks

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

// TemplateKey is the setting in that section.
const TemplateKey = "scmprojtemplate"

// A Fork is one of those remotes.
type Fork struct {
	Name string `json:"name"`
	URL  string `json:"url"`
}

// Of lists a workspace's forks, by name.
func Of(ctx context.Context, w *workspace.Workspace) (found []Fork) {
	top := w.Repo
	if w.ID != "" {
		top, _ = w.Site().Open(".")
	}
	root, isGit := git.From(top)
	if !isGit {
		return nil
	}
	// Settings that cannot be read make every other command fail.
	remotes, _ := root.Remotes(ctx)
	for _, name := range slices.Sorted(maps.Keys(remotes)) {
		if section, _ := root.Section(ctx, "remote", name); section.Get(TemplateKey) != "" {
			found = append(found, Fork{name, section.Get(TemplateKey)})
		}
	}
	return found
}

// Named returns the fork of that name, whose URL is "" if there is none.
func Named(ctx context.Context, w *workspace.Workspace, name string) Fork {
	for _, fork := range Of(ctx, w) {
		if fork.Name == name {
			return fork
		}
	}
	return Fork{Name: name}
}

// For returns the URL of one repository's fork.
func (f Fork) For(repository string) string {
	return strings.ReplaceAll(f.URL, workspace.ComponentTemplate, repository)
}

// Fetch gets a commit of a component from any of its forks, and reports whether it did.
func Fetch(ctx context.Context, w *workspace.Workspace, c *workspace.Component, repo vcs.Repository, commit vcs.Revision) bool {
	return commit.IsGit() && slices.ContainsFunc(Of(ctx, w), func(fork Fork) bool {
		_, err := repo.Fetch(ctx, vcs.Source{URL: fork.For(c.Name), Depth: c.Source.Depth}, string(commit))
		return err == nil
	})
}

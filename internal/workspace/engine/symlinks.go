package engine

import (
	"context"
	"errors"
	"path"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/meta"
)

// checkLinks refuses a path, link or copy that passes through a symbolic link which the project
// controls: one that a repository brought, or one of its own links.
func (l *layout) checkLinks(ctx context.Context, n *node, links map[string]bool) error {
	err := l.checkWay(ctx, n.place, n.Config.PathAt, links)
	for _, m := range n.mappings() {
		err = errors.Join(err, l.checkWay(ctx, m.source, m.at, links), l.checkWay(ctx, path.Dir(m.dest), m.at, links))
	}
	return err
}

func (l *layout) checkWay(ctx context.Context, place string, at meta.Position, links map[string]bool) error {
	for rest := place; rest != l.RootPlace && rest != "."; {
		outer, inner := l.holder(rest)
		link, err := outer.BroughtLink(ctx, inner)
		if err != nil {
			return err
		}
		rest = path.Clean(strings.TrimSuffix(rest, inner))
		for prefix := range relpath.Prefixes(inner) {
			if len(links) > 0 && links[vet.Fold(path.Join(rest, prefix))] {
				link = prefix
			}
		}
		if link != "" {
			return throughLink(at, l.PathOf(place), l.PathOf(path.Join(rest, link)))
		}
	}
	return nil
}

func throughLink(at meta.Position, path, link string) error {
	return &meta.Problem{
		At: at, Cause: path + " passes through the symbolic link " + link + ", which the project brought",
		Fix: "it could lead out of the workspace; use a path that does not",
	}
}

// checkWayOnDisk repeats checkWay on what is really there, where the file system decides which names
// are the same, and submodules have arrived.
func (l *layout) checkWayOnDisk(place string, at meta.Position) error {
	err := l.Door().Check(place)
	if linked, isLinked := errors.AsType[*files.LinkError](err); isLinked {
		return throughLink(at, l.PathOf(place), relpath.Between(l.Dir, linked.Link))
	}
	return err
}

// linkPlaces returns the folded places of the links that the components will have.
func (l *layout) linkPlaces() map[string]bool {
	links := map[string]bool{}
	for _, n := range l.order {
		for _, m := range n.mappings() {
			if m.link != "" && n.active() {
				links[vet.Fold(m.dest)] = true
			}
		}
	}
	for place, item := range l.inventory {
		if item.Link != "" && !l.cleared[relpath.OnDisk(l.Top, place)] {
			links[vet.Fold(place)] = true
		}
	}
	return links
}

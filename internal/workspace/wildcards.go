package workspace

import (
	"context"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/meta"
)

// maxWildcardWork bounds the product of a component's wildcards and files, at some seconds' work.
const maxWildcardWork = 50_000_000

// Links returns a component's links, with one for each match in the place of a wildcard. The matches are
// the versioned files and directories of repo, after the changes of a move. notes tell of what gets no link.
func (c *Component) Links(ctx context.Context, repo vcs.Repository, changed map[string]vcs.Entry) (links []meta.Mapping, notes []string, err error) {
	if !slices.ContainsFunc(c.Config.Links, meta.Mapping.HasWildcard) {
		return c.Config.Links, nil, nil
	}
	files, err := repo.Versioned(ctx, ".")
	if err != nil {
		return nil, nil, err
	}
	maps.Copy(files, changed)
	maps.DeleteFunc(files, func(_ string, entry vcs.Entry) bool { return entry == vcs.Absent })
	return c.LinksAmong(files)
}

// LinksAmong is Links for these files of the component.
func (c *Component) LinksAmong(files map[string]vcs.Entry) (links []meta.Mapping, notes []string, err error) {
	work := 0
	for _, link := range c.Config.Links {
		if !link.HasWildcard() {
			links = append(links, link)
			continue
		}
		matched, unlinked := expand(link, files)
		links, notes = append(links, matched...), append(notes, unlinked...)
		if work += len(files); work > maxWildcardWork || len(links) > meta.MaxComponents {
			return nil, nil, &meta.Problem{At: link.At, Cause: "the wildcards of " + c.Name + " are too many, or match too much", Fix: "link whole directories instead"}
		}
	}
	return links, notes, nil
}

// expand returns the links that one with a wildcard stands for. Of two matches with one name the later wins.
func expand(link meta.Mapping, files map[string]vcs.Entry) (links []meta.Mapping, notes []string) {
	patterns := strings.Split(link.Source, "/")
	matches := map[string]bool{}
	for file := range files {
		if file == link.Source || strings.HasPrefix(file, link.Source+"/") {
			// Such as pages/[id].js: it is a name, and no pattern.
			return []meta.Mapping{link}, nil
		}
		if match := matchStart(patterns, file); match != "" {
			matches[match] = true
		}
	}
	if len(matches) == 0 {
		notes = append(notes, fmt.Sprintf("%s: no link is made, as nothing matches %s", link.At, link.Source))
	}
	taken := map[string]bool{}
	for _, source := range slices.Backward(slices.Sorted(maps.Keys(matches))) {
		dest, err := meta.CleanPath(path.Join(link.Dest, path.Base(source)))
		switch {
		case err != nil || path.Dir(dest) != link.Dest:
			notes = append(notes, fmt.Sprintf("%s: no link is made to %q, as that is no safe name", link.At, source))
		case files[source] == vcs.Symlink:
			notes = append(notes, fmt.Sprintf("%s: no link is made to %s, as that is a symbolic link itself", link.At, source))
		case !taken[dest]:
			taken[dest], links = true, append(links, meta.Mapping{Source: source, Dest: dest, At: link.At})
		}
	}
	slices.Reverse(links)
	return links, notes
}

// matchStart returns the file, or the directory above it, whose parts match the patterns, or "". As in a
// shell, a wildcard passes over a name that starts with a dot.
func matchStart(patterns []string, file string) string {
	rest := file + "/"
	for _, pattern := range patterns {
		name, after, found := strings.Cut(rest, "/")
		if !found || !relpath.Match(pattern, name) || name[0] == '.' && pattern[0] != '.' {
			return ""
		}
		rest = after
	}
	return file[:len(file)-len(rest)]
}

package git

import (
	"bytes"
	"context"
	"errors"
	"io/fs"
	"maps"
	"slices"

	"github.com/go-git/go-git/v5/plumbing/filemode"

	"github.com/scmproj/git-scmproj/internal/text/lookup"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitindex"
	"github.com/scmproj/git-scmproj/snapshot"
)

// storedPins are the pins of one revision, as the text of a snapshot.
type storedPins struct {
	text []byte
	// links is not nil if the revision has them as gitlinks.
	links []vcs.Gitlink
}

func (p storedPins) equal(other storedPins) bool {
	return bytes.Equal(p.text, other.text) && (p.links == nil) == (other.links == nil)
}

// pinsIn returns j.File as rev has it, or what stands for that. The error wraps fs.ErrNotExist if there is neither.
func (r *Repository) pinsIn(ctx context.Context, j vcs.Join, rev vcs.Revision) (pins storedPins, err error) {
	if pins.text, err = r.ReadFile(ctx, rev, j.File); !j.Gitlinks || !errors.Is(err, fs.ErrNotExist) {
		return pins, err
	}
	links, err := r.Gitlinks(ctx, rev)
	return storedPins{text: snapshot.Format(vcs.PinsOf(links), snapshot.Compact), links: append([]vcs.Gitlink{}, links...)}, err
}

// changesPins reports whether a commit changes j.File, or what stands for it.
func (r *Repository) changesPins(ctx context.Context, j vcs.Join, commit vcs.Revision) (bool, error) {
	if j.File == "" {
		return false, nil
	}
	parent, err := r.parentOf(ctx, commit)
	if err != nil {
		return false, err
	}
	changed, err := r.treeDiff(ctx, parent, commit)
	for path, d := range changed {
		if holdsPins(j, path, d) {
			return true, err
		}
	}
	return false, err
}

func holdsPins(j vcs.Join, path string, d difference) bool {
	return path == j.File || j.Gitlinks && (path == gitmodulesFile || isSubmodule(d.From) || isSubmodule(d.To))
}

// pinSides are the versions of the pins that are for MergeFile.
type pinSides struct {
	vcs.Sides
	// links holds the gitlinks of all three, the user's last.
	links []vcs.Gitlink
	// crossing is set if project.cfg has to follow .gitmodules.
	crossing *crossing
}

// sidesOf returns nil where git can do without MergeFile.
func (r *Repository) sidesOf(ctx context.Context, j vcs.Join, base, this, other vcs.Revision) (*pinSides, error) {
	if j.File == "" {
		return nil, nil
	}
	crossing, err := r.crossingOf(ctx, j, base, this, other)
	if err != nil {
		return nil, err
	}
	var pins [3]storedPins
	for i, rev := range []vcs.Revision{base, this, other} {
		if rev == "" {
			continue
		}
		if pins[i], err = r.pinsIn(ctx, j, rev); errors.Is(err, fs.ErrNotExist) && i > 0 && crossing == nil {
			return nil, nil
		} else if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
	}
	// git cannot follow a gitlink that one side has moved to another commit, and the other to another path.
	isMoved := !slices.Equal(pins[0].links, pins[2].links) && !slices.Equal(pins[0].links, pins[1].links)
	if crossing == nil && !isMoved && (pins[0].equal(pins[1]) || pins[0].equal(pins[2]) && !j.Picks || pins[1].equal(pins[2])) {
		return nil, nil
	}
	return &pinSides{
		Sides: vcs.Sides{Base: pins[0].text, This: pins[1].text, Other: pins[2].text},
		links: slices.Concat(pins[0].links, pins[2].links, pins[1].links), crossing: crossing,
	}, nil
}

// takeConflicts removes from conflicts those that MergeFile settles, and returns their paths.
func (s *pinSides) takeConflicts(j vcs.Join, conflicts map[string]string) (taken []string) {
	delete(conflicts, j.File)
	if s.crossing != nil {
		maps.DeleteFunc(conflicts, func(path, _ string) bool { return slices.Contains(crossedFiles, path) })
	}
	isLink := lookup.Keys(s.links, func(link vcs.Gitlink) string { return link.Path })
	for path, entries := range conflicts {
		stages, isListed := parseEntries(entries), isLink[path]
		for i := range len(path) {
			isListed = isListed || path[i] == '~' && isLink[path[:i]]
		}
		if isListed && !slices.ContainsFunc(stages[:], isBlob) {
			taken = append(taken, path)
			delete(conflicts, path)
		}
	}
	return taken
}

// stageMergedPins stages what j.MergeFile makes of sides. taken are the gitlinks that git has left in conflict. waits is
// set if a component's own join has stopped at a conflict.
func (r *Repository) stageMergedPins(ctx context.Context, j vcs.Join, sides *pinSides, taken []string) (waits bool, err error) {
	if sides == nil {
		return false, nil
	}
	data, err := j.MergeFile(sides.Sides, j.Rebase)
	if waits = errors.Is(err, vcs.ErrHaltedBelow); err != nil && !waits {
		return false, err
	}
	versions := map[string]version{}
	for _, path := range taken {
		versions[path] = version{}
	}
	if sides.crossing != nil {
		if err := r.stageCrossing(ctx, j, sides, versions); err != nil {
			return false, err
		}
	}
	index, err := r.index(ctx)
	if err != nil {
		return false, err
	}
	if len(sides.links) > 0 && len(index.Find(j.File)) == 0 {
		err = r.addGitlinks(ctx, versions, index, sides.links, data)
	} else {
		versions[j.File], err = r.asRegularFile(ctx, data)
	}
	if err != nil {
		return false, err
	}
	return waits, r.ownIndex().set(ctx, versions)
}

// addGitlinks puts each pin at the path that the merged .gitmodules gives it or, while that has a conflict, a side does.
func (r *Repository) addGitlinks(ctx context.Context, versions map[string]version, index *gitindex.Index, links []vcs.Gitlink, text []byte) error {
	pins, err := snapshot.Parse(gitmodulesFile, text)
	if err != nil {
		return err
	}
	if entries := index.Find(gitmodulesFile); len(entries) == 1 && entries[0].Stage == 0 {
		merged, err := r.readBlob(ctx, entryVersion(entries[0]).ID)
		if links = slices.Concat(links, listedIn(merged)); err != nil {
			return err
		}
	}
	paths := map[string]string{}
	for _, link := range links {
		if paths[link.Name] = link.Path; link.Revision != "" && slices.ContainsFunc(index.Find(link.Path), isSubmoduleEntry) {
			versions[link.Path] = version{}
		}
	}
	for name, pin := range pins {
		if path := paths[name]; path != "" {
			versions[path] = version{Mode: filemode.Submodule, ID: pin}
		}
	}
	return nil
}

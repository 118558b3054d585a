package git

import (
	"context"
	"crypto/sha256"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
)

// submodulePaths holds, by a submodule's name, each path that it has had.
type submodulePaths map[string][]string

func (s submodulePaths) add(name, at string) {
	if at = path.Clean(at); !slices.Contains(s[name], at) && !strings.ContainsAny(name, "\n\x00") {
		s[name] = append(s[name], at)
	}
}

func (s submodulePaths) addListed(gitmodules gitconfig.Config) {
	for name, at := range listedPaths(gitmodules) {
		s.add(name, at)
	}
}

// reaching lists the submodules that git would write into one of the trees, or around one.
func (s submodulePaths) reaching(trees []string) []string {
	if len(s) == 0 {
		return nil
	}
	isTree, isAboveTree := map[string]bool{}, map[string]bool{}
	for _, tree := range trees {
		isTree[vet.Fold(tree)] = true
		for dir := vet.Fold(tree); dir != path.Dir(dir); dir = path.Dir(dir) {
			isAboveTree[dir] = true
		}
	}
	reaches := func(at string) bool {
		for dir := vet.Fold(at); dir != path.Dir(dir); dir = path.Dir(dir) {
			if isTree[dir] {
				return true
			}
		}
		return isAboveTree[vet.Fold(at)]
	}
	return slices.DeleteFunc(slices.Sorted(maps.Keys(s)), func(name string) bool { return !slices.ContainsFunc(s[name], reaches) })
}

// A submoduleHistory is what the repository's commits say of submodules, as far as they have been read.
type submoduleHistory struct {
	Paths submodulePaths `json:"paths,omitempty"`
	// Head is a commit whose history has been read, down to the boundary that Shallow is a checksum of.
	Head    vcs.Revision `json:"head,omitempty"`
	Shallow string       `json:"shallow,omitempty"`
	// IsPartial is set if some of that history is not here.
	IsPartial bool `json:"isPartial,omitempty"`
}

func (r *Repository) shallowSum() string {
	boundary, err := files.Read(r.shared("shallow"))
	if err != nil {
		return ""
	}
	return fmt.Sprintf("%x", sha256.Sum256(boundary))
}

// readSubmoduleHistory adds to h what the commits of all refs list. It downloads nothing.
func (r *Repository) readSubmoduleHistory(ctx context.Context, h *submoduleHistory, config gitconfig.Config) (err error) {
	args := []string{"rev-list", "--all", "--objects", "--full-history", "--ignore-missing"}
	if shallow := r.shallowSum(); h.Shallow != shallow || h.Head == "" {
		h.Shallow, h.IsPartial = shallow, shallow != ""
	} else {
		args = append(args, "^"+string(h.Head))
	}
	if h.Head, err = r.ref(ctx, "HEAD"); err != nil {
		return err
	}
	if h.Paths == nil {
		h.Paths = submodulePaths{}
	}
	for _, entry := range config {
		if strings.HasSuffix(entry.Key, ".partialclonefilter") && !strings.HasPrefix(entry.Value, "blob:") {
			// git would download each commit's tree to see whether the file changed.
			h.IsPartial = true
			return nil
		}
	}
	listing, err := r.run(ctx, append(args, "--missing=print", "--", gitmodulesFile)...)
	for _, line := range splitLines(listing) {
		if id, name, _ := strings.Cut(line, " "); name == gitmodulesFile {
			h.Paths.addListed(r.storedSettings(ctx, vcs.Revision(id)))
		} else if strings.HasPrefix(id, "?") {
			h.IsPartial = true
		}
	}
	return err
}

// storedSettings returns the settings in a blob, or none if git could not read them either.
func (r *Repository) storedSettings(ctx context.Context, id vcs.Revision) gitconfig.Config {
	data, err := r.readBlob(ctx, id)
	if err != nil {
		return nil
	}
	config, err := gitconfig.Parse(string(data))
	if err != nil {
		config, _ = r.listConfig(ctx, "--no-includes", "--blob", string(id))
	}
	return config
}

// liveSubmodules returns the names of those that the index has now.
func (r *Repository) liveSubmodules(ctx context.Context) (map[string]bool, error) {
	data, err := files.ReadUnlinked(r.file(gitmodulesFile))
	if err != nil {
		return nil, nil
	}
	listed, err := gitconfig.Parse(string(data))
	if err != nil {
		listed, _ = r.listConfig(ctx, "--no-includes", "--file", gitmodulesFile)
	}
	index, err := r.index(ctx)
	if err != nil {
		return nil, err
	}
	live := map[string]bool{}
	for name, at := range listedPaths(listed) {
		if slices.ContainsFunc(index.Find(at), isSubmoduleEntry) {
			live[name] = true
		}
	}
	return live, nil
}

package archive

import (
	"context"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitattr"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/meta"
)

// An entry is a file, a link, or the directory of a repository. There is one for every file, so it is small.
type entry struct {
	// path starts at the root.
	path string
	from *source
	// blob is empty for a directory, and for a link that the project makes.
	blob vcs.Revision
	// converted is nil if the content is the blob.
	converted *conversion

	kind                    vcs.Entry
	isExecutable, isIgnored bool
}

// A source is a repository at its commit.
type source struct {
	*workspace.Part
	repo  *git.Repository
	rules *gitattr.Rules
	// ignoredDirs remembers the answers of ignoresDir.
	ignoredDirs map[string]bool
}

// A plan lists what goes into the archive.
type plan struct {
	w        *workspace.Workspace
	contents *workspace.Contents
	dryRun   bool

	sources []*source
	entries []*entry
	// wouldDownload counts the files in git-lfs that a dry run does not have.
	wouldDownload int
}

func (p *plan) make(ctx context.Context) error {
	if err := p.add(ctx, p.contents.Part(nil)); err != nil {
		return err
	}
	var included []*workspace.Pinned
	for _, c := range p.contents.Components {
		if p.ignores(c.Path, true) {
			continue
		}
		if err := p.add(ctx, p.contents.Part(c)); err != nil {
			return err
		}
		included = append(included, c)
	}
	p.sort()
	if err := p.addMappings(included); err != nil {
		return err
	}
	p.entries = slices.DeleteFunc(p.entries, func(e *entry) bool { return e.isIgnored })
	p.sort()
	if err := p.checkOverlaps(); err != nil {
		return err
	}
	return p.prepareConversions(ctx)
}

func (p *plan) sort() {
	slices.SortFunc(p.entries, func(a, b *entry) int { return relpath.Compare(a.path, b.path) })
}

// add takes in a repository and its submodules.
func (p *plan) add(ctx context.Context, part *workspace.Part) error {
	repo, isGit := git.From(part.Holder)
	if !isGit {
		return refuse(part.Path, refusal.New("it is a Bazaar tree, and archive reads only git",
			"to leave it out, commit this line in .gitattributes:\n/"+part.Path+" export-ignore"))
	}
	s := &source{Part: part, repo: repo, ignoredDirs: map[string]bool{}}
	entries, err := s.list(ctx)
	if err != nil {
		return refuse(part.Path, err)
	}
	p.sources, p.entries = append(p.sources, s), append(p.entries, entries...)
	if part.Path != "." {
		p.entries = append(p.entries, &entry{path: part.Path, from: s, kind: vcs.Submodule})
	}
	submodules, err := p.contents.SubmodulesIn(ctx, part, func(dir string) bool { return !p.ignores(dir, true) })
	for i := 0; i < len(submodules) && err == nil; i++ {
		err = p.add(ctx, submodules[i])
	}
	return err
}

func refuse(subject string, err error) error {
	return &refusal.Error{Summary: "no archive was written", Reasons: []refusal.Reason{refusal.Because(subject, err)}}
}

// list returns the ignored entries too, as a copy may be made of one.
func (s *source) list(ctx context.Context) (entries []*entry, _ error) {
	var unsafe error
	err := s.repo.EachStored(ctx, s.Commit, func(file git.StoredFile) {
		if err := checkPath(file.Path); err != nil {
			unsafe = err
		}
		entries = append(entries, &entry{path: s.place(file.Path), from: s, blob: file.ID, kind: file.Kind, isExecutable: file.IsExecutable})
		if file.Kind == vcs.Submodule {
			entries[len(entries)-1].blob = ""
		}
	})
	if err != nil {
		return nil, err
	}
	if unsafe != nil {
		return nil, refusal.New("in "+s.Commit.Short()+", "+unsafe.Error(), "git would not check that out either; use another commit")
	}
	if err := s.repo.FetchStored(ctx, blobsOf(entries)); err != nil {
		return nil, err
	}
	if err := s.readRules(ctx, entries); err != nil {
		return nil, err
	}
	for _, e := range entries {
		name := relpath.Below(e.path, s.Path)
		e.isIgnored = s.ignores(name, e.kind == vcs.Submodule)
		if e.kind == vcs.File {
			e.converted = conversionFor(name, s.rules.Of(name, false))
		}
	}
	return entries, nil
}

// place returns a path from the root. It is a new string, so that git's whole line is not kept.
func (s *source) place(name string) string {
	if s.Path == "." {
		return strings.Clone(name)
	}
	return s.Path + "/" + name
}

func blobsOf(entries []*entry) []vcs.Revision {
	ids := make([]vcs.Revision, 0, len(entries))
	for _, e := range entries {
		if e.blob != "" {
			ids = append(ids, e.blob)
		}
	}
	return ids
}

func (s *source) readRules(ctx context.Context, entries []*entry) error {
	files := slices.DeleteFunc(slices.Clone(entries), func(e *entry) bool { return e.kind != vcs.File || path.Base(e.path) != ".gitattributes" })
	texts := map[string]string{}
	err := s.repo.StreamBlobs(ctx, blobsOf(files), func(i int, size int64, content io.Reader) error {
		if size > meta.MaxFileSize {
			return refusal.New(files[i].path+" is too large to be read", "use another commit")
		}
		text, err := io.ReadAll(content)
		texts[relpath.Below(files[i].path, s.Path)] = string(text)
		return err
	})
	if err == nil {
		s.rules, err = gitattr.Parse(texts, "export-ignore", "export-subst", "filter", "text", "crlf", "eol")
	}
	return err
}

// ignores reports whether export-ignore is on a path of the repository, or on a directory above it.
func (s *source) ignores(name string, isDir bool) bool {
	return name != "." && (s.ignoresDir(path.Dir(name)) || s.rules.Of(name, isDir)["export-ignore"] == gitattr.Set)
}

func (s *source) ignoresDir(dir string) bool {
	isIgnored, isKnown := s.ignoredDirs[dir]
	if !isKnown {
		isIgnored = s.ignores(dir, true)
		s.ignoredDirs[dir] = isIgnored
	}
	return isIgnored
}

// ignores asks each repository around the place of a component, submodule, link or copy.
func (p *plan) ignores(place string, isDir bool) bool {
	return slices.ContainsFunc(p.sources, func(s *source) bool {
		return relpath.Within(place, s.Path) && s.ignores(relpath.Below(place, s.Path), isDir)
	})
}

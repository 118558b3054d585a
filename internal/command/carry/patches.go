package carry

import (
	"bytes"
	"cmp"
	"context"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/text/patchfile"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/meta"
)

// A planned patch keeps the path of the file that it comes from, if there is one.
type planned struct {
	patchfile.Patch
	path string
}

// patchesOf returns one for each commit on top of base that changes something.
func (k *carrier) patchesOf(ctx context.Context, base vcs.Revision) (patches []planned, _ error) {
	commits, err := k.repo.Lineage(ctx, k.at.Revision, base)
	if err != nil {
		return nil, err
	}
	inGit := func(args string) string { return vcs.CommandIn(meta.Git, k.w.FromCwd(k.c.Path), args) }
	if i := slices.IndexFunc(commits, func(commit git.Node) bool { return len(commit.Parents) != 1 }); i >= 0 {
		return nil, refusal.New(commits[i].Revision.Short()+" is a merge, which no patch can hold", "put the commits in one line: "+inGit("rebase "+base.Short()))
	}
	// A file with several patches is taken apart.
	unused := slices.DeleteFunc(slices.Clone(k.files), func(file workspace.PatchFile) bool { return len(file.Patches) != 1 })
	for _, commit := range commits {
		var p planned
		if p.Diff, err = k.repo.Difference(ctx, commit.Parents[0], commit.Revision); err == nil {
			p.Commit, err = k.repo.Authorship(ctx, commit.Revision)
		}
		switch {
		case err != nil:
			return nil, err
		case p.Diff == nil:
			k.w.Warn(k.c.Path + ": " + commit.Revision.Short() + " changes nothing, and is left out")
			continue
		case p.Subject() == "" || slices.ContainsFunc(slices.Collect(strings.Lines(p.Message))[1:], patchfile.EndsMessage):
			return nil, refusal.New("the message of "+commit.Revision.Short()+" is empty, or has a line such as --- at which a patch's ends", "reword it: "+inGit("rebase -i "+base.Short()))
		case bytes.Contains(p.Diff, []byte("\n+oid sha256:")) && bytes.Contains(p.Diff, []byte("version https://git-lfs.github.com/spec/")):
			return nil, refusal.New(commit.Revision.Short()+" changes a file in git-lfs, whose content no patch holds", "take that out of it: "+inGit("rebase -i "+base.Short()))
		}
		p.Head = patchfile.HeadOf(p.Commit)
		if i := slices.IndexFunc(unused, func(file workspace.PatchFile) bool { return file.Patches[0].Subject() == p.Subject() }); i >= 0 {
			p.reuse(ctx, k.repo, commit, unused[i])
			unused = slices.Delete(unused, i, i+1)
		}
		patches = append(patches, p)
	}
	return patches, nil
}

// reuse keeps as much of an earlier file as still holds: its name, its notes and its own spelling of the diff.
func (p *planned) reuse(ctx context.Context, repo *git.Repository, commit git.Node, file workspace.PatchFile) {
	was := file.Patches[0]
	if p.path = file.Path; was.Name == p.Name && was.Email == p.Email && was.Date.Equal(p.Date) && was.Message == p.Message {
		p.Head = was.Head
	}
	if applied, err := repo.Try(ctx, commit.Parents[0], was); err == nil {
		if apart, err := repo.Difference(ctx, applied, commit.Revision); apart == nil && err == nil {
			p.Diff = was.Diff
		}
	}
}

// proposeFiles adds to proposed the patch files to write or delete in dir, and returns the paths of all that stay.
func (k *carrier) proposeFiles(dir string, patches []planned, proposed map[string][]byte) []string {
	paths := nameFiles(dir, patches)
	for _, file := range k.files {
		// A cover letter is no commit's.
		if len(file.Patches) > 0 {
			proposed[file.Path] = nil
		}
		for _, was := range file.Patches {
			if isDropped(was, patches) {
				k.w.Warn(k.c.Path + ": it no longer carries " + path.Base(file.Path) + ": " + was.Subject())
			}
		}
	}
	for i, p := range patches {
		proposed[paths[i]] = p.Text()
		for _, file := range k.files {
			if file.Path == paths[i] && len(file.Patches) == 1 && bytes.Equal(file.Patches[0].Text(), p.Text()) {
				delete(proposed, file.Path)
			}
		}
		if attributes := path.Join(dir, ".gitattributes"); bytes.ContainsRune(p.Diff, '\r') && !files.Exists(relpath.OnDisk(k.w.Dir, attributes)) {
			// git would otherwise turn the CRLF in it into LF.
			proposed[attributes] = []byte("*.patch -text\n")
		}
	}
	return paths
}

func isDropped(was patchfile.Patch, patches []planned) bool {
	return !slices.ContainsFunc(patches, func(p planned) bool { return p.Subject() == was.Subject() })
}

// nameFiles keeps the old names and numbers the new ones on from there, unless that would give another order.
func nameFiles(dir string, patches []planned) []string {
	paths, number := make([]string, len(patches)), 0
	for i, p := range patches {
		paths[i] = cmp.Or(p.path, path.Join(dir, patchfile.FileName(number+1, p.Subject())))
		digits, _, _ := strings.Cut(path.Base(paths[i]), "-")
		number, _ = strconv.Atoi(digits)
	}
	if slices.IsSorted(paths) && len(slices.Compact(slices.Clone(paths))) == len(paths) {
		return paths
	}
	for i, p := range patches {
		paths[i] = path.Join(dir, patchfile.FileName(i+1, p.Subject()))
	}
	return paths
}

package git

import (
	"bytes"
	"context"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/go-git/go-git/v5/plumbing/filemode"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/textfile"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitindex"
)

// A touchedPath is one that a move may have written.
type touchedPath struct {
	difference
	// staged and onDisk are how it was before the move. They differ from From only if it was saved.
	staged, onDisk version
	isSaved        bool
	marks          marks
}

// ours lists the versions that can be on disk with no doing of the user's.
func (p touchedPath) ours() []version {
	return []version{blobOnly(p.onDisk), blobOnly(p.From), blobOnly(p.To)}
}

func blobOnly(v version) version {
	if isBlob(v) {
		return v
	}
	return version{}
}

// A fileInspector tells our own traces in a tree from the user's newer work.
type fileInspector struct {
	repo    *Repository
	touched map[string]touchedPath
	index   *gitindex.Index
	disk    *disk
	// cutShort says which files may be missing or half-written by our doing.
	cutShort    writing
	trustsModes bool
	isSparse    bool
	inspection
}

// trustsModes is false where the file system keeps no executable bit or has no links.
func trustsModes(config gitconfig.Config) bool {
	return config.Bool("core.fileMode", true) && config.Bool("core.symlinks", true)
}

func (r *Repository) inspectFiles(ctx context.Context, m vcs.Move, cutShort writing) (inspection, error) {
	config, err := r.config(ctx)
	if err != nil {
		return inspection{}, err
	}
	f := fileInspector{
		repo: r, disk: r.disk(), cutShort: cutShort, inspection: inspection{work: newRestoration()},
		isSparse:    config.Bool("core.sparseCheckout", false),
		trustsModes: trustsModes(config),
	}
	if f.touched, err = r.touchedPaths(ctx, m); err != nil {
		return inspection{}, err
	}
	if f.index, err = r.index(ctx); err != nil {
		return inspection{}, err
	}
	onDisk, err := f.diskVersions(ctx, idSize(config), f.submodulesInPlaceOfFiles(m))
	if err != nil {
		return inspection{}, err
	}
	for _, path := range slices.Sorted(maps.Keys(f.touched)) {
		f.inspect(ctx, path, onDisk[path])
	}
	f.checkRoomForSubmodules(m)
	f.obstacles = slices.CompactFunc(f.obstacles, func(a, b vcs.Obstacle) bool { return a.Problem == b.Problem })
	return f.inspection, ctx.Err()
}

func (r *Repository) touchedPaths(ctx context.Context, m vcs.Move) (map[string]touchedPath, error) {
	diff, err := r.moveDiff(ctx, m)
	if err != nil {
		return nil, err
	}
	saved, err := r.readSaved(ctx, m.Saved, m.From.Revision)
	touched := map[string]touchedPath{}
	for path, d := range diff {
		touched[path] = touchedPath{difference: d, staged: d.From, onDisk: d.From}
	}
	for path, file := range saved {
		d, differs := diff[path]
		if !differs {
			d = difference{From: file.committed, To: file.committed}
		}
		touched[path] = touchedPath{difference: d, staged: file.staged, onDisk: file.onDisk, isSaved: true, marks: file.marks}
	}
	return touched, err
}

// A sighting is a file's version as it stands, and as git's filters would store it.
type sighting struct{ raw, filtered version }

// submodulesInPlaceOfFiles lists, with a slash at the end, the submodules whose files must not be taken for those that
// the other end of m has at their paths: one that m has yet to take away, and one that a revert will.
func (f *fileInspector) submodulesInPlaceOfFiles(m vcs.Move) (dirs []string) {
	for path, p := range f.touched {
		_, hadTree := m.Inner[path]
		isEmptied := isSubmodule(p.To) && !hadTree && f.repo.mayHaveSubmodules(m) && wantsSubmodule(m.Submodules, path) && f.repo.submodule(path) != nil
		if isSubmodule(p.From) != isSubmodule(p.To) && (isSubmodule(p.From) || isEmptied) {
			dirs = append(dirs, path+"/")
		}
	}
	return dirs
}

// checkRoomForSubmodules looks for files of the user's in a directory where a submodule is to be checked out again.
func (f *fileInspector) checkRoomForSubmodules(m vcs.Move) {
	for _, path := range slices.Sorted(maps.Keys(m.Inner)) {
		if p := f.touched[path]; !isSubmodule(p.From) || isSubmodule(p.To) || f.disk.isRepository(path) {
			continue
		}
		if others := slices.DeleteFunc(f.disk.inside(path), func(name string) bool { return isBlob(f.touched[name].To) }); len(others) > 0 {
			f.obstacles = append(f.obstacles, vcs.Obstacle{Problem: refusal.List(others) + " is now in the way of the submodule " + path, Remedy: vcs.MoveAway, Path: path})
		}
	}
}

func (f *fileInspector) diskVersions(ctx context.Context, idSize int, passedOver []string) (map[string]sighting, error) {
	seen := map[string]sighting{}
	var unknown []string
	for path, touched := range f.touched {
		if slices.Contains(passedOver, f.disk.blocker(path)) || len(f.index.Find(path)) == 0 && f.disk.isOnlyForSearch(path) {
			continue
		}
		raw, err := f.disk.rawVersion(path, idSize)
		if err != nil {
			return nil, err
		}
		seen[path] = sighting{raw, raw}
		if raw.ID != "" && raw.Mode != filemode.Symlink && !f.isAmong(raw, touched.ours()) {
			unknown = append(unknown, path)
		}
	}
	// A filter that fails leaves the files to be compared with what a checkout would write.
	if ids, err := f.repo.hashObjects(ctx, unknown); err == nil {
		for i, path := range unknown {
			seen[path] = sighting{seen[path].raw, version{Mode: seen[path].raw.Mode, ID: ids[i]}}
		}
	}
	return seen, nil
}

func (f *fileInspector) isAmong(v version, versions []version) bool {
	return slices.ContainsFunc(versions, func(other version) bool {
		return v.ID == other.ID && (v.Mode == other.Mode || !f.trustsModes)
	})
}

// inspect notes either what puts path back, or what stands in the way of that.
func (f *fileInspector) inspect(ctx context.Context, path string, seen sighting) {
	p := f.touched[path]
	inIndex, settled := staged(f.index, path)
	if !settled || !slices.Contains([]version{p.staged, p.From, p.To}, inIndex) {
		f.obstacles = append(f.obstacles, stagedSince(path))
		return
	}
	want := blobOnly(p.onDisk)
	isBack := f.isAmong(seen.raw, []version{want}) || !p.isSaved && f.isAmong(seen.filtered, []version{want})
	isLeftOut := seen.raw.ID == "" && inIndex.ID != "" && f.index.Find(path)[0].IsUnwatched()
	if isLeftOut && inIndex == p.staged && !p.isSaved {
		return
	}
	if !isBack && !isLeftOut && !f.isOurs(ctx, path, seen, inIndex) {
		f.obstacles = append(f.obstacles, vcs.Edited(path))
		return
	}
	if !isBack && !isLeftOut && f.hidesEdit(ctx, path, seen, inIndex) {
		f.obstacles = append(f.obstacles, vcs.EditedUnseen(path))
		return
	}
	if inIndex != p.staged {
		f.work.index[path] = p.staged
	}
	// The marks of a file that was not saved are still on its entry, which is about to be replaced.
	if f.work.marks[path] = p.marks; !p.isSaved && inIndex != p.staged && p.staged.ID != "" && inIndex.ID != "" {
		f.work.marks[path] = marksOf(f.index.Find(path)[0], f.isSparse)
	}
	if isBack {
		return
	}
	f.work.remove = append(f.work.remove, path)
	if want.ID == "" {
		return
	}
	f.checkRoom(path)
	if p.isSaved {
		f.work.raw[path] = want
	} else {
		f.work.checkOut = append(f.work.checkOut, path)
	}
}

// checkRoom looks for anything of the user's where a file is to be written.
func (f *fileInspector) checkRoom(path string) {
	for _, other := range append(f.disk.inside(path), f.disk.blocker(path)) {
		name, isNested := strings.CutSuffix(other, "/")
		if p, isTouched := f.touched[name]; other != "" && (!isTouched || isNested && !isSubmodule(p.To)) {
			f.obstacles = append(f.obstacles, vcs.Obstacle{Problem: other + " is now in the way", Remedy: vcs.MoveAway, Path: other})
		}
	}
}

// blockSize divides the length of any file whose writing a kill or a full disk has cut short: git and the
// system write whole buffers and pages. A file that ends elsewhere was shortened by the user.
const blockSize = 512

func (f *fileInspector) isOurs(ctx context.Context, path string, seen sighting, inIndex version) bool {
	p := f.touched[path]
	ours := p.ours()
	wasWrittenWhole := f.cutShort == checkingOut && inIndex == p.To && p.To != p.From
	switch {
	case f.isAmong(seen.raw, ours) || f.isAmong(seen.filtered, ours[1:]):
		return true
	case f.cutShort == notWriting || seen.raw.Mode == filemode.Symlink:
		return false
	case seen.raw.ID == "":
		return !wasWrittenWhole
	}
	// A power cut can shorten a file that was written whole, but does not make it newer than the index.
	if wasWrittenWhole && f.disk.lstat(path).ModTime().After(f.index.Written) {
		return false
	}
	return f.repo.isCutShort(ctx, path, ours...)
}

// hidesEdit reports whether a file is ours only once git has stripped something from it, such as a notebook's output.
// Like git we trust one that has the size which the index remembers.
func (f *fileInspector) hidesEdit(ctx context.Context, path string, seen sighting, inIndex version) bool {
	ours := f.touched[path].ours()
	if f.isAmong(seen.raw, ours) || !f.isAmong(seen.filtered, ours[1:]) {
		return false
	}
	content, err := os.ReadFile(f.repo.file(path))
	if inIndex.ID == seen.filtered.ID && f.index.Find(path)[0].Stat.Size == uint32(len(content)) && err == nil {
		return false
	}
	written, _ := f.repo.exec(ctx, call{Args: []string{"cat-file", "--filters", "--path=" + path, string(seen.filtered.ID)}})
	if f.cutShort != notWriting {
		// The attributes on disk may be those of the other end.
		content, written.Stdout = textfile.WithLF(content), textfile.WithLF(written.Stdout)
	}
	return !bytes.Equal(content, written.Stdout)
}

// isCutShort reports whether the file at path is what an interrupted write of one of the versions leaves.
func (r *Repository) isCutShort(ctx context.Context, path string, versions ...version) bool {
	content, err := os.ReadFile(r.file(path))
	if err != nil || len(content)%blockSize != 0 {
		return false
	}
	return len(content) == 0 || slices.ContainsFunc(versions, func(v version) bool { return v.ID != "" && r.beginsWith(ctx, path, v, content) })
}

// beginsWith reports whether v, as stored or as git would write it at path, begins with content.
func (r *Repository) beginsWith(ctx context.Context, path string, v version, content []byte) bool {
	for _, how := range [][]string{{"blob"}, {"--filters", "--path=" + path}} {
		out, _ := r.exec(ctx, call{Args: slices.Concat([]string{"cat-file"}, how, []string{string(v.ID)})})
		if bytes.HasPrefix(out.Stdout, content) {
			return true
		}
	}
	return false
}

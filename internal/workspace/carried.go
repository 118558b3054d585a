package workspace

import (
	"context"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/patchfile"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/meta"
)

// IsPatchFile reports whether a file of that name is carried. An editor's or a system's own start with a dot.
func IsPatchFile(name string) bool {
	return strings.HasSuffix(strings.ToLower(name), ".patch") && !strings.HasPrefix(name, ".")
}

// A PatchFile is one in a component's directory of carried patches.
type PatchFile struct {
	// Path starts at the root. InTree is the file without any change that is proposed.
	Path    string
	InTree  []byte
	Patches []patchfile.Patch
}

// Carries reports whether the project puts patches of its own on the component.
func (c *Component) Carries() bool { return c.Config.CarryPatches() != "" }

// PatchDir returns the directory of the patch files, from the project.
func (c *Component) PatchDir() (string, error) {
	dir, err := vet.Path(c.Config.CarryPatches())
	if err == nil {
		err = c.Project.CheckPatchDir(dir)
	}
	if err != nil {
		return "", &meta.Problem{At: c.Config.At, Cause: meta.CarryPatchesKey + ": " + err.Error(), Fix: "name a directory of the project, such as patches/" + c.Name}
	}
	return dir, nil
}

// CheckPatchDir refuses a directory, from the project, whose files the project's own repository could not hold.
func (p *Project) CheckPatchDir(dir string) error {
	dir, err := vet.Path(dir)
	if err == nil && slices.ContainsFunc(p.Components, func(c *Component) bool { return vet.Within(dir, c.Config.Path) }) {
		err = errors.New(vet.Quote(dir) + " lies in a component")
	}
	return err
}

// PatchFiles reads the patch files in the order in which they are applied, from the tree or revision that the
// project was read from.
func (c *Component) PatchFiles(ctx context.Context) (found []PatchFile, _ error) {
	if !c.Carries() {
		return nil, nil
	}
	dir, err := c.PatchDir()
	if err != nil {
		return nil, err
	}
	files := c.Project.files
	names, err := files.list(ctx, dir)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", files.Label(dir), err)
	}
	for _, name := range names {
		if !IsPatchFile(name) {
			continue
		}
		file := PatchFile{Path: path.Join(c.Project.Path, dir, name)}
		var data []byte
		if file.InTree, data, err = files.Read(ctx, path.Join(dir, name)); data != nil {
			file.Patches, err = patchfile.Parse(files.Label(path.Join(dir, name)), data)
			found = append(found, file)
		}
		if err != nil {
			return nil, err
		}
	}
	return found, nil
}

// PatchesIn lists the patches of all the files, in order.
func PatchesIn(files []PatchFile) (patches []patchfile.Patch) {
	for _, file := range files {
		patches = append(patches, file.Patches...)
	}
	return patches
}

// WithPatches returns the commit that is base, in repo, with the carried patches on top. It starts no process if that
// commit was made before.
func (c *Component) WithPatches(ctx context.Context, repo vcs.Repository, base vcs.Revision) (vcs.Revision, error) {
	files, err := c.PatchFiles(ctx)
	if err != nil {
		return "", err
	}
	return Carried(ctx, repo, base, PatchesIn(files))
}

// Carried is WithPatches for patches that are at hand.
func Carried(ctx context.Context, repo vcs.Repository, base vcs.Revision, patches []patchfile.Patch) (vcs.Revision, error) {
	if len(patches) == 0 {
		return base, nil
	}
	carrier := vcs.CarrierOf(repo)
	if carrier == nil {
		return "", refusal.New("it is a Bazaar tree, and "+meta.CarryPatchesKey+" works only with git", "take that key out")
	}
	lines, _ := carrier.CarriedLines(ctx)
	digest := patchfile.Digest(patches)
	if i := slices.IndexFunc(lines, func(line vcs.CarriedLine) bool { return line.Base == base && line.Digest == digest }); i >= 0 {
		return lines[i].Tip, nil
	}
	commits, err := carrier.Carry(ctx, base, patches)
	if err != nil {
		return "", err
	}
	return commits[len(commits)-1], nil
}

func carriedLines(ctx context.Context, repo vcs.Repository) (lines []vcs.CarriedLine) {
	if carrier := vcs.CarrierOf(repo); carrier != nil {
		// Refs that cannot be read make the next thing fail.
		lines, _ = carrier.CarriedLines(ctx)
	}
	return lines
}

// WithoutPatches is the reverse of WithPatches, whichever patches those were. Any other commit is returned as it is.
// It starts no process.
func WithoutPatches(ctx context.Context, repo vcs.Repository, commit vcs.Revision) vcs.Revision {
	for _, line := range carriedLines(ctx, repo) {
		if line.Tip == commit {
			return line.Base
		}
	}
	return commit
}

// IsVendors reports whether a commit came from a remote, and so is neither the user's nor a carried patch.
func IsVendors(ctx context.Context, repo vcs.Repository, commit vcs.Revision) bool {
	unpublished, err := repo.Unpublished(ctx, commit)
	return unpublished == 0 && err == nil && !slices.ContainsFunc(carriedLines(ctx, repo), func(line vcs.CarriedLine) bool {
		return vcs.Reaches(ctx, repo, line.Tip, commit) && !vcs.Reaches(ctx, repo, line.Base, commit)
	})
}

// AdviseCarrying is the way to share commits in a component that carries patches.
func (w *Workspace) AdviseCarrying(c *Component) string {
	return "keep them as patches of the project: git scmproj patch carry " + w.PathWord(c.Path)
}

package doctor

import (
	"cmp"
	"context"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/parallel"
	"github.com/scmproj/git-scmproj/internal/text/textfile"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/bzr"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/meta"
)

// These checks ask the repository how it would behave, and not whether our lines are in its files,
// so they also notice a setting of the user's that defeats ours.

func (e *examination) driver(ctx context.Context) []Finding {
	var findings []Finding
	checked := 0
	for _, project := range e.survey.Projects() {
		repo, isGit := git.From(project.Repo)
		if !isGit {
			continue
		}
		checked++
		switch command, err := repo.MergeDriver(ctx, meta.SnapshotPath); {
		case err != nil:
			findings = append(findings, failed(Driver, project.Path, err))
		case command == "":
			findings = append(findings, mendable(Driver, project.Path, "git would merge the snapshot as text",
				"find what overrides our driver: git -C "+e.Workspace.PathWord(project.Path)+" check-attr merge "+meta.SnapshotPath))
		case !e.runs(command):
			findings = append(findings, mendable(Driver, project.Path, "the merge driver cannot be run: "+command, "git scmproj install"))
		}
	}
	inBazaar := slices.ContainsFunc(e.survey.Projects(), func(p *workspace.Project) bool { return p.Repo != nil && p.Repo.Kind() == meta.Bazaar })
	if inBazaar {
		findings = append(findings, breezyPlugin()...)
	}
	if checked == 0 && !inBazaar {
		return []Finding{{Check: Driver, Verdict: Skipped, Text: "no project is a repository"}}
	}
	return orOK(findings, Driver, "snapshots are merged by component")
}

// breezyPlugin only warns: the plugin belongs to the user's account, and installing it is their choice.
func breezyPlugin() []Finding {
	plugin, text := bzr.UserPlugin(), "brz would merge the snapshot as text"
	if program, err := os.Executable(); plugin.Installed() {
		if err != nil || plugin.Current(program) {
			return nil
		}
		text = "the Breezy plugin was written by another release or copy of git-scmproj"
	}
	return []Finding{{Check: Driver, Verdict: Warning, Text: text, Next: "git scmproj install --brz"}}
}

// runs reports whether a driver's command line is ours, or starts with another program that exists.
func (e *examination) runs(command string) bool {
	program, _, _ := strings.Cut(command, " merge-driver")
	_, err := exec.LookPath(strings.Trim(program, `'"`))
	return err == nil || program == "git scmproj" || strings.HasPrefix(command, e.Workspace.Driver+" ")
}

func (e *examination) markers(ctx context.Context) []Finding {
	inventory, err := e.Workspace.State.Inventory()
	if err != nil {
		return []Finding{failed(Markers, "", err)}
	}
	return orOK(e.eachPresent(func(c *workspace.Component) []Finding {
		if !inventory[e.Workspace.Place(c.Path)].IsTree() {
			return []Finding{{Check: Markers, Verdict: Warning, Subject: c.Path, Text: "no checkout has adopted this repository yet", Next: "git scmproj checkout"}}
		}
		if isMarked(c) || hasNoRoomForMarker(ctx, c) {
			return nil
		}
		return []Finding{mendable(Markers, c.Path, "its marker is missing or wrong", "git scmproj checkout")}
	}), Markers, "each component knows its project")
}

func isMarked(c *workspace.Component) bool {
	name := filepath.Join(c.Dir, meta.LocalPath)
	data, err := textfile.ReadBytes(name)
	if err != nil {
		return false
	}
	local, err := meta.ParseLocal(name, data)
	return err == nil && local.Member.Name == c.Name && filepath.Join(c.Dir, local.Member.Project) == c.Project.Dir
}

// hasNoRoomForMarker is true of a component that has a file of its own where the marker would go.
func hasNoRoomForMarker(ctx context.Context, c *workspace.Component) bool {
	if isBehindFile(c.Dir, meta.LocalPath) {
		return true
	}
	tracked, _ := c.Repo.Tracks(ctx, meta.LocalPath)
	return tracked
}

// A holder is a repository with the paths that must not count as its changes.
type holder struct {
	path string
	repo vcs.Repository
	// within leads from the repository down to a root that lies in a subdirectory.
	within string
	hidden []string
}

func (e *examination) excludes(ctx context.Context) []Finding {
	findings := parallel.Map(e.Workspace.DiskJobs(), e.holders(), func(h *holder) []Finding {
		repo, isGit := git.From(h.repo)
		if !isGit || len(h.hidden) == 0 {
			return nil
		}
		exposed, err := repo.Exposed(ctx, h.hidden)
		if err != nil {
			return []Finding{failed(Excludes, h.path, err)}
		}
		if len(exposed) == 0 {
			return nil
		}
		return []Finding{mendable(Excludes, h.path, "git status there shows "+refusal.List(exposed),
			"find the rule that brings it back: git -C "+e.Workspace.PathWord(h.path)+" check-ignore -v "+refusal.Word(relpath.Below(exposed[0], cmp.Or(h.within, "."))))}
	})
	return orOK(slices.Concat(findings...), Excludes, "git status hides components and markers")
}

// holders relies on the survey's order, in which a tree comes right before those inside it.
func (e *examination) holders() []*holder {
	inventory, _ := e.Workspace.State.Inventory()
	all := []*holder{{path: ".", repo: e.Workspace.Home.Repo, within: e.Workspace.Home.Path}}
	open := slices.Clone(all)
	for _, c := range e.survey.Components {
		if c.Repo == nil || !inventory[e.Workspace.Place(c.Path)].IsTree() {
			continue
		}
		for len(open) > 1 && !strings.HasPrefix(c.Path, open[len(open)-1].path+"/") {
			open = open[:len(open)-1]
		}
		open[len(open)-1].hide(strings.TrimPrefix(c.Path, open[len(open)-1].path+"/"))
		all = append(all, &holder{path: c.Path, repo: c.Repo})
		open = append(open, all[len(all)-1])
	}
	for _, h := range all {
		h.hide(meta.LocalPath)
	}
	return all
}

// hide passes over what lies behind a symbolic link, where git does not look.
func (h *holder) hide(name string) {
	if h.repo == nil {
		return
	}
	if name = path.Join(h.within, name); !isBehindFile(h.repo.Dir(), name) {
		h.hidden = append(h.hidden, name)
	}
}

// isBehindFile reports whether a file or a symbolic link stands where name needs a directory below top.
func isBehindFile(top, name string) bool {
	for dir := path.Dir(name); dir != "."; dir = path.Dir(dir) {
		if info, err := os.Lstat(filepath.Join(top, dir)); err == nil && !info.IsDir() {
			return true
		}
	}
	return false
}

func (e *examination) mendSetup(ctx context.Context) (err error) {
	for _, repo := range e.unguarded {
		err = cmp.Or(err, repo.ForgetSubmoduleHistory())
	}
	var components []*workspace.Component
	if e.survey != nil {
		components = e.survey.Components
	}
	return cmp.Or(err, e.Workspace.RefreshSetup(ctx, components...))
}

package checkout

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/text/advice"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/meta"
)

// A RootClone says which project to clone, and where to.
type RootClone struct {
	URL string
	// Dir is absolute, and missing or empty.
	Dir string
	// Ref is a branch, tag or revision; "" is the remote's default.
	Ref    string
	VCS    meta.VCS
	Depth  int
	Filter string
	// LayOut, if set, is shown the new clone before that takes its place.
	LayOut func(dir string) (Layout, error)
}

// A Layout says where in the workspace the root's repository lies, and which files go beside it.
type Layout struct {
	RepoPath string
	Files    map[string][]byte
}

// CloneURL makes the path of a local project absolute, from cwd. Any other URL stays as it is.
func CloneURL(cwd, url string) string {
	local := files.Absolute(cwd, url)
	if _, err := os.Stat(local); repourl.IsPath(url) && (err == nil || repourl.IsRelative(url)) {
		return local
	}
	return url
}

// Check refuses what is wrong before anything is downloaded.
func (c RootClone) Check() error {
	if err := errors.Join(vet.URL(c.URL), vet.Argument("revision", c.Ref), vet.Argument("filter", c.Filter)); err != nil {
		return err
	}
	entries, err := os.ReadDir(c.Dir)
	if len(entries) == 0 && (err == nil || errors.Is(err, os.ErrNotExist)) {
		return nil
	}
	if workspace.ConfigPathIn(c.Dir) != "" {
		return refusal.New(c.Dir+" holds a project already", "to bring its components: git scmproj -C "+refusal.Word(c.Dir)+" checkout")
	}
	return refusal.New(c.Dir+" is there already, and is not an empty directory",
		"name another: git scmproj clone "+refusal.Word(c.URL)+" DIR")
}

// CloneRoot clones the root of a project, without its components, once Check has passed. If it fails, it leaves nothing.
func CloneRoot(ctx context.Context, env workspace.Env, c RootClone) error {
	// An empty directory may be a mount point, or the user's shell may be in it: it is filled, not replaced.
	target := c.Dir
	_, missing := os.Stat(c.Dir)
	if missing == nil || c.LayOut != nil {
		target = filepath.Join(c.Dir, ".scmproj-clone")
	}
	door, name := files.Beside(target)
	if err := door.MkdirAll("."); err != nil {
		return err
	}
	watched, ended := env.Watch(ctx, filepath.Base(c.Dir), "cloning")
	env.Places.Expect(c.URL, c.Dir)
	system := env.Systems.For(c.VCS, c.URL)
	_, err := system.Clone(watched, target, c.source(), c.Ref, c.Ref)
	ended()
	layout := Layout{RepoPath: "."}
	if err != nil {
		err = c.explain(err, system.Kind())
	} else if c.LayOut != nil {
		layout, err = c.LayOut(target)
	}
	if err != nil {
		removal := door.RemoveAll(name)
		if outer, made := files.Beside(c.Dir); missing != nil {
			outer.RemoveDir(made)
		}
		return cmp.Or(removal, err)
	}
	if target == c.Dir {
		return nil
	}
	return layout.place(door, name)
}

// place takes the clone at dir to where it belongs below the door's root.
func (l Layout) place(door files.Door, dir string) (err error) {
	if l.RepoPath == "." {
		err = moveUp(door, dir)
	} else {
		err = door.Move(dir, door, l.RepoPath)
	}
	if err != nil {
		return err
	}
	for file, data := range l.Files {
		if err := door.Replace(file, data, 0o666); err != nil {
			return err
		}
	}
	return nil
}

// RehearseClone is the dry run of a clone to path. It asks the remote, and downloads nothing.
func RehearseClone(ctx context.Context, env workspace.Env, c RootClone, path string) (*engine.Result, error) {
	system := env.Systems.For(c.VCS, c.URL)
	env.Places.Expect(c.URL, c.Dir)
	// Offline, the cache may do.
	if err := system.CheckSource(ctx, c.source(), c.Ref); err != nil && !vcs.FailedAs(err, vcs.Offline) {
		return nil, c.explain(err, system.Kind())
	}
	return &engine.Result{
		DryRun: true, Actions: []engine.Action{{Path: path, Kind: engine.Cloned, Unknown: true}}, Files: []engine.FileChange{},
		Untold: []string{"A dry run cannot tell whether the project can be checked out, as that takes a download."},
	}, nil
}

func (c RootClone) source() vcs.Source {
	return vcs.Source{
		URL: c.URL, Branch: c.Ref, BranchOptional: true, Depth: c.Depth, Filter: c.Filter, Submodules: meta.Submodules{None: true},
	}
}

func (c RootClone) explain(err error, kind meta.VCS) error {
	if errors.Is(err, vcs.ErrUnknownRevision) {
		problem := fmt.Sprintf("%s has no branch, tag or revision %q", c.URL, c.Ref)
		if c.Ref == "" {
			problem = c.URL + " has no commits on its default branch"
		}
		return refusal.New(problem, "see what it has: "+vcs.Probe(kind, c.URL))
	}
	next := vcs.CheckAccess(kind, c.URL)
	if kind == meta.Git && strings.HasPrefix(c.URL, "http") {
		next += "\nif it is a Bazaar branch, add --vcs bzr"
	}
	return vcs.Advice{vcs.Refused: next}.Explain(err)
}

// moveUp moves all that dir holds to the door's root.
func moveUp(door files.Door, dir string) error {
	entries, err := os.ReadDir(door.Name(dir))
	if err != nil {
		return err
	}
	for _, entry := range entries {
		if name := door.Name(entry.Name()); files.Exists(name) {
			return cmp.Or(door.RemoveAll(dir), vcs.Outdated(name+" was made"))
		}
	}
	for _, entry := range entries {
		if err := door.Rename(dir+"/"+entry.Name(), door, entry.Name()); err != nil {
			return err
		}
	}
	return door.Remove(dir)
}

// RootIsCloned adds to the failure of a clone's checkout how to carry on from there.
func RootIsCloned(err error, dir string) error {
	if err == nil {
		return nil
	}
	enter := "cd " + advice.Dir(dir)
	if errors.Is(err, workspace.ErrNoProject) {
		return refusal.New(dir+" is cloned, but is no project: it has no "+meta.ConfigPath,
			"if it holds a manifest of west, repo or vcstool, clone it again with: --manifest FILE\nto convert it: "+enter+" && git scmproj import\nto start a project there: "+enter+" && git scmproj init")
	}
	// The user's shell is outside the clone, and the command to run again is checkout, not clone.
	refused := advice.Place{Typed: "-C " + advice.Dir(dir) + " checkout"}.Below(dir).RewordRefusal(refusal.From(engine.WithoutUnchanged(err)))
	next := "The root is cloned. To carry on from there: " + enter + " && git scmproj checkout"
	if refused.Next != "" {
		next = refused.Next + "\n" + next
	}
	return &refusal.Error{Summary: refused.Summary, Reasons: refused.Reasons, Next: next}
}

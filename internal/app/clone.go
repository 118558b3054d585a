package app

import (
	"cmp"
	"context"
	"path/filepath"

	"github.com/scmproj/git-scmproj/internal/command/checkout"
	"github.com/scmproj/git-scmproj/internal/convert/live"
	"github.com/scmproj/git-scmproj/internal/text/advice"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/meta"
)

// CloneOptions say which project to clone, and where to.
type CloneOptions struct {
	checkout.Options
	// Dir defaults to the last part of URL, and Ref to the remote's default branch.
	URL, Dir, Ref string
	VCS           meta.VCS
	// Manifest, if set, is the file of the repository that lists the components.
	Manifest string
	// FromMirror, if set, is the directory or URL of a mirror that is read first.
	FromMirror string
}

// Cloned says what Clone did. Root is absolute, and set once the root is there, if that holds a project of any kind.
type Cloned struct {
	*engine.Result
	Root string
}

// Clone clones a project and checks out its components. If one of those fails, the root stays.
func (a *App) Clone(ctx context.Context, options CloneOptions) (Cloned, error) {
	if err := options.check(); err != nil {
		return Cloned{}, err
	}
	dir := cmp.Or(options.Dir, repourl.BaseName(options.URL))
	root := checkout.RootClone{
		URL: checkout.CloneURL(a.Dir, options.URL), Dir: a.Path(dir), Ref: options.Ref, VCS: options.VCS, Depth: options.Depth, Filter: options.Filter,
	}
	if options.Manifest != "" {
		root.LayOut = func(dir string) (checkout.Layout, error) {
			return live.LayOut(ctx, a.git, dir, root.URL, options.Manifest)
		}
	}
	if err := root.Check(); err != nil {
		return Cloned{}, err
	}
	if err := a.useMirror(options.FromMirror, root.URL); err != nil {
		return Cloned{}, err
	}
	if a.DryRun {
		result, err := checkout.RehearseClone(ctx, a.env(), root, filepath.ToSlash(dir))
		return Cloned{Result: result}, err
	}
	a.note("Cloning " + root.URL + " into " + dir)
	if err := checkout.CloneRoot(ctx, a.env(), root); err != nil {
		return Cloned{}, err
	}
	w, err := a.openAt(ctx, root.Dir)
	if err != nil {
		return Cloned{}, err
	}
	if err := storeMirror(ctx, w); err != nil {
		return Cloned{}, err
	}
	// The user is not in the new workspace yet.
	w.Warn = func(text string) { a.warn(advice.Place{}.Below(dir).Reword(text)) }
	writer := a.writer(w)
	if err := writer.RefreshSetup(ctx); err != nil {
		return Cloned{}, err
	}
	if err := w.Repo.Arrived(ctx); err != nil {
		return Cloned{}, checkout.RootIsCloned(err, dir)
	}
	request := options.Request(a.request())
	request.Wording = engine.Wording{Force: engine.ForceCheckout, FirstCheckout: true}
	// The operation is permanent: an undo typed days later must not remove every component.
	result, err := operate(ctx, writer, engine.Operation{Command: "clone", Permanent: true}, func(w *engine.Writer) (*engine.Result, error) {
		return w.Run(ctx, request)
	})
	if err == nil {
		err = live.SetUpWest(ctx, w)
	}
	cloned := Cloned{Result: result}
	if holdsProject(w) {
		cloned.Root = w.Dir
	}
	return cloned, checkout.RootIsCloned(err, dir)
}

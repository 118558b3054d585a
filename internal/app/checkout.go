package app

import (
	"cmp"
	"context"
	"path/filepath"

	"github.com/scmproj/git-scmproj/internal/command/checkout"
	"github.com/scmproj/git-scmproj/internal/command/topic"
	"github.com/scmproj/git-scmproj/internal/command/versions"
	"github.com/scmproj/git-scmproj/internal/convert/live"
	"github.com/scmproj/git-scmproj/internal/deps/resolver"
	"github.com/scmproj/git-scmproj/internal/text/advice"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/meta"
)

// Checkout brings the components that words name, or all, to their revisions. Where there is only a
// manifest of versions, it resolves that.
func (a *App) Checkout(ctx context.Context, options checkout.Options, words []string) (Changed, error) {
	if err := checkCheckout(options); err != nil {
		return Changed{}, err
	}
	return change(ctx, a, a.openOrManifest, "checkout", func(w *engine.Writer) (Changed, error) {
		request := options.Request(a.request())
		request.Wording.Force, request.Wording.Keep = engine.ForceCheckout, withKeep(append([]string{"checkout"}, words...)...)
		if len(words) == 0 && versions.HasOnlyManifest(w.Workspace) {
			return a.resolve(ctx, w, Solving{}, resolver.Request{}, request)
		}
		result, err := checkout.Run(ctx, w, request, words)
		return Changed{Result: result}, err
	})
}

// A Cloning says which project to clone, and where to.
type Cloning struct {
	checkout.Options
	// Dir defaults to the last part of URL, and Ref to the remote's default branch.
	URL, Dir, Ref string
	VCS           meta.VCS
	// Manifest, if set, is the file of the repository that lists the components.
	Manifest string
	// FromMirror, if set, is the directory or URL of a mirror that is read first.
	FromMirror string
}

// Cloned says what Clone did. Root is absolute, and set once the root is there.
type Cloned struct {
	*engine.Result
	Root string
}

// Clone clones a project and checks out its components. If one of those fails, the root stays.
func (a *App) Clone(ctx context.Context, words Cloning) (Cloned, error) {
	if err := words.check(); err != nil {
		return Cloned{}, err
	}
	dir := cmp.Or(words.Dir, repourl.BaseName(words.URL))
	root := checkout.RootClone{
		URL: checkout.CloneURL(a.Dir, words.URL), Dir: a.Path(dir), Ref: words.Ref, VCS: words.VCS, Depth: words.Depth, Filter: words.Filter,
	}
	if words.Manifest != "" {
		root.LayOut = func(dir string) (checkout.Layout, error) {
			return live.LayOut(ctx, a.git, dir, root.URL, words.Manifest)
		}
	}
	if err := cmp.Or(root.Check(), a.useMirror(words.FromMirror, root.URL)); err != nil {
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
	if err := rememberMirror(ctx, w); err != nil {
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
	request := words.Request(a.request())
	request.Wording = engine.Wording{Force: engine.ForceCheckout, FirstCheckout: true}
	// Whoever types undo days later does not mean that every component should go.
	result, err := operate(ctx, writer, engine.Operation{Command: "clone", Permanent: true}, func(w *engine.Writer) (*engine.Result, error) {
		return w.Run(ctx, request)
	})
	if err == nil {
		err = live.SetUpWest(ctx, w)
	}
	return Cloned{Result: result, Root: w.Dir}, checkout.RootIsCloned(err, dir)
}

// Fetch downloads what a checkout of each of the root's revisions needs, or of the files on disk.
func (a *App) Fetch(ctx context.Context, revisions []string) (*engine.Result, error) {
	return change(ctx, a, a.Open, "fetch", func(w *engine.Writer) (*engine.Result, error) {
		return checkout.Fetch(ctx, w, engine.Request{Selection: a.Selection, DryRun: a.DryRun}, revisions)
	})
}

// A Switching says where Switch goes, and how. The branch "-" is the one before.
type Switching struct {
	topic.Options
	Force, KeepGoing bool
}

// Switched says what Switch did, and which branch the root is on.
type Switched struct {
	*engine.Result
	Branch string
}

// Switch puts the root on a branch, and the components at its pins.
func (a *App) Switch(ctx context.Context, words Switching) (Switched, error) {
	if words.Branch == "" && !words.Detach {
		return Switched{}, UsageError("the branch's name is empty")
	}
	return change(ctx, a, a.Open, "switch", func(w *engine.Writer) (Switched, error) {
		if words.Branch == "-" && !words.Create && w.Repo != nil {
			previous, err := topic.PreviousBranch(ctx, w.Repo)
			if err != nil {
				return Switched{}, err
			}
			words.Branch = previous
		}
		request := a.request()
		request.Force, request.Wording.Force, request.KeepGoing = words.Force, engine.ForceAgain, words.KeepGoing
		result, err := topic.Switch(ctx, w, words.Options, request)
		return Switched{Result: result, Branch: words.Branch}, err
	})
}

package importer

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/convert/inplace"
	"github.com/scmproj/git-scmproj/internal/convert/reimport"
	"github.com/scmproj/git-scmproj/internal/convert/source"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/lookup"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/meta"
)

// Options say what to import, and how far to go.
type Options struct {
	Manifest source.Request
	// Checkout holds the choices for the checkout that follows. With FilesOnly there is none.
	Checkout engine.Request
	// DiscardEdits lets the manifest win over what the user changed since the last import.
	DiscardEdits bool
	// CloneSubmodules also clones the root's submodules that are not checked out.
	CloneSubmodules bool
	Offline         bool
}

// Imported says what an import did.
type Imported struct {
	*engine.Result
	Source *source.Source
	Merge  reimport.Result
	// HasSubmodules is set when the manifest is the root's own list of submodules, and Converted when they are that no more.
	HasSubmodules, Converted bool
	// Missing counts the converted submodules that are wanted and not checked out.
	Missing int
	// KeptPersonal is set when the user's choices in the other tool have changed the local file.
	KeptPersonal bool
}

// An Import is a manifest that has been read, and the workspace that it goes into.
type Import struct {
	Workspace *workspace.Workspace
	options   Options
	manifest  *source.Source
	// madeRepository is set when the root was no repository before.
	madeRepository bool
}

// Start reads the manifest, and makes options.Manifest.Root a git repository if it is none.
func Start(ctx context.Context, env workspace.Env, options Options) (*Import, error) {
	manifest, err := source.Read(ctx, options.Manifest)
	if err != nil {
		return nil, err
	}
	dir := options.Manifest.Root
	_, err = env.Systems.Open(dir)
	starts := vcs.IsNoRepository(err) && workspace.ConfigPathIn(dir) == "" && !options.Checkout.DryRun
	if starts {
		if err := startRepository(ctx, options.Manifest.Git, dir); err != nil {
			return nil, err
		}
	}
	w, err := workspace.OpenAt(ctx, env, dir)
	if err != nil {
		return nil, err
	}
	w.Cwd = options.Manifest.Cwd
	return &Import{Workspace: w, options: options, manifest: manifest, madeRepository: starts}, nil
}

// Run turns the manifest into the project, or brings the project up to date with it. w changes m.Workspace.
func (m *Import) Run(ctx context.Context, w *engine.Writer) (_ *Imported, err error) {
	request := m.options.Checkout
	request.Remember, request.Mend, request.Files = true, true, map[string][]byte{}
	i := &importer{w: w.Workspace, options: m.options, request: request, Imported: &Imported{Source: m.manifest}}
	if m.manifest.Name != "" {
		w.RelyOn(m.manifest.Name)
	}
	if err := i.plan(ctx); err != nil {
		return nil, err
	}
	i.Result, err = w.Run(ctx, i.request)
	if refused, ok := errors.AsType[*refusal.Error](err); ok && i.Result == nil && refused.Next == "" && len(refused.Reasons) > 0 && !i.Converted {
		i.citeManifest(refused.Reasons)
		refused.Next = "To import it all the same, add --keep-going, or --no-checkout."
		if m.madeRepository {
			refused.Next += "\nAn empty git repository was made for the project, and stays: " + w.FromCwd(".git")
		}
	}
	return i.Imported, err
}

// citeManifest points to the manifest's lines where reasons name those of a project.cfg that was never written.
func (i *importer) citeManifest(reasons []refusal.Reason) {
	defined := map[string]meta.Position{}
	for _, entry := range i.Source.Entries {
		defined[entry.Path] = entry.At
	}
	for n, reason := range reasons {
		position, problem, _ := strings.Cut(reason.Problem, ": ")
		if at, found := defined[reason.Subject]; found && strings.HasPrefix(position, i.w.FromCwd(meta.ConfigPath)+":") {
			reasons[n].Problem = at.String() + ": " + problem
		}
	}
}

// startRepository makes the root's repository. In a workspace of repo, "git add" would otherwise take in every history.
func startRepository(ctx context.Context, system *git.System, dir string) error {
	if _, err := system.Init(ctx, dir); err != nil {
		return err
	}
	repo, err := system.At(dir)
	if err != nil {
		return err
	}
	return repo.HideForeign(source.ToolDirs(dir))
}

type importer struct {
	*Imported
	w       *workspace.Workspace
	options Options
	request engine.Request
}

func (i *importer) plan(ctx context.Context) (err error) {
	var root *inplace.Root
	if i.Source.IsOwn {
		if root, err = inplace.Open(ctx, i.w); err != nil {
			return err
		}
	}
	if i.HasSubmodules = root.HasGitlinks(); i.HasSubmodules {
		root.Pin(&i.Source.Manifest)
		// .gitmodules is about to go, so there will be no next import to keep a record for.
		i.Source.Name = ""
	}
	if slices.ContainsFunc(i.Source.Entries, func(e convert.Entry) bool { return repourl.WithoutSecret(e.URL) != e.URL }) {
		i.w.Warn("a URL holds a password, which " + meta.ConfigPath + " would publish\ntake it out before you commit, and use a credential helper")
	}
	if err := i.proposeFiles(ctx); err != nil {
		return err
	}
	if i.HasSubmodules && !i.request.FilesOnly {
		return i.convertSubmodules(ctx, root)
	}
	i.chooseTargets()
	return nil
}

// convertSubmodules adopts each submodule that is checked out as it stands, so that no network is needed.
func (i *importer) convertSubmodules(ctx context.Context, root *inplace.Root) error {
	present, err := root.Convert(ctx, &i.Source.Manifest, &i.request)
	stays := lookup.Keys(present, func(e convert.Entry) string { return e.Path })
	for _, entry := range i.Source.Entries {
		isWanted := entry.Pin != "" && !entry.Optional
		if stays[entry.Path] || isWanted && i.options.CloneSubmodules {
			i.request.Only = append(i.request.Only, i.w.ID.Child(i.Merge.Names[entry.Name]))
		} else if isWanted {
			i.Missing++
		}
	}
	i.Converted, i.request.FilesOnly = true, len(i.request.Only) == 0
	i.request.Target = func(c *workspace.Component) engine.Target {
		return engine.Target{Stay: stays[c.Path] || c.Project.Owner != nil}
	}
	return err
}

package importer

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/command/project"
	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/convert/inplace"
	"github.com/scmproj/git-scmproj/internal/convert/reimport"
	"github.com/scmproj/git-scmproj/internal/convert/source"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/meta"
	"github.com/scmproj/git-scmproj/snapshot"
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
		// The file is about to go, so there will be no next import to keep a record for.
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
	i.aim()
	return nil
}

func (i *importer) proposeFiles(ctx context.Context) error {
	configPath, before, err := i.readConfig(ctx)
	if err != nil {
		return err
	}
	data, err := i.w.ReadFile(ctx, meta.SnapshotPath)
	if err != nil {
		return err
	}
	pins, err := snapshot.Parse(i.w.FromCwd(meta.SnapshotPath), data)
	if err != nil {
		return err
	}
	request := mergeRequest(i.Source, before)
	request.Pins, request.Force = pins, i.options.DiscardEdits
	request.HeadAt = func(path string) snapshot.Revision {
		repo, _ := i.w.OpenRepo(relpath.OnDisk(i.w.Dir, path))
		// A check is about the manifest, and not about work beside it.
		if isCheck := i.options.Checkout.FilesOnly && i.options.Checkout.DryRun; repo == nil || isCheck {
			return ""
		}
		at, _ := repo.Position(ctx)
		return at.Revision
	}
	i.Merge, err = reimport.Merge(request)
	if err != nil {
		return err
	}
	i.request.Files[configPath] = i.Merge.Config
	if data == nil || i.Merge.Repinned {
		i.request.Files[meta.SnapshotPath] = snapshot.Format(i.Merge.Pins, i.Merge.Style)
	}
	i.request.SaveEdits = []string{meta.SnapshotPath}
	// Otherwise the merge carries the user's edits.
	if i.options.DiscardEdits {
		i.request.SaveEdits = append(i.request.SaveEdits, configPath)
	}
	return i.proposeLocal(ctx)
}

func mergeRequest(s *source.Source, config []byte) reimport.Request {
	return reimport.Request{Config: config, Source: s.Name, Entries: s.Entries, WestCommands: s.WestCommands}
}

// startFiles proposes the meta files of an empty project. Its name is the origin's, which is the same in each clone.
func (i *importer) startFiles(ctx context.Context) ([]byte, error) {
	err := project.StartFiles(ctx, i.w, i.request.Files)
	data := i.request.Files[meta.ConfigPath]
	if err != nil || i.w.Repo == nil {
		return data, err
	}
	origin, err := vcs.BaseOf(ctx, i.w.Repo)
	name := repourl.BaseName(origin)
	if err != nil || name == "/" {
		return data, err
	}
	config, err := meta.Edit(meta.ConfigPath, data)
	if err != nil {
		return nil, err
	}
	err = config.Set(meta.Section{Kind: "project"}, "name", name)
	if server := i.reviewBeside(origin); err == nil && server != "" {
		err = config.Set(meta.Section{Kind: "project"}, meta.SelfReviewKey, server)
	}
	return config.Bytes(), err
}

// reviewBeside returns the Gerrit that the manifest names for the server of the root's origin, or "".
func (i *importer) reviewBeside(origin string) string {
	var components []meta.Component
	for _, entry := range i.Source.Entries {
		components = append(components, entry.Component)
	}
	return workspace.ReviewBeside(origin, components).Server
}

// readConfig returns the project.cfg to import into, which is a new one if there is none.
func (i *importer) readConfig(ctx context.Context) (path string, data []byte, err error) {
	if path = workspace.ConfigPathIn(i.w.Dir); path != "" {
		data, err = i.w.ReadFile(ctx, path)
	} else {
		path = meta.ConfigPath
		data, err = i.startFiles(ctx)
	}
	if err != nil || !i.HasSubmodules {
		return path, data, err
	}
	config, err := meta.Edit(i.w.FromCwd(path), data)
	if err != nil {
		return "", nil, err
	}
	// With these two, pins merge as gitlinks did.
	project := meta.Section{Kind: "project"}
	for _, setting := range []meta.Setting{{Key: "merge-policy", Value: string(meta.PolicyAncestry)}, {Key: "snapshot-style", Value: string(snapshot.Spaced)}} {
		if err == nil && config.Get(project, setting.Key) == "" {
			err = config.Set(project, setting.Key, setting.Value)
		}
	}
	return path, config.Bytes(), err
}

// convertSubmodules adopts each submodule that is checked out as it stands, so that no network is needed.
func (i *importer) convertSubmodules(ctx context.Context, root *inplace.Root) error {
	present, err := root.Convert(ctx, &i.Source.Manifest, &i.request)
	stays := map[string]bool{}
	for _, entry := range present {
		stays[entry.Path] = true
	}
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

package carry

import (
	"cmp"
	"context"
	"os"
	"path"
	"slices"

	"github.com/scmproj/git-scmproj/internal/deps/resolver"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/meta"
)

// Options are the user's choices for Run.
type Options struct {
	Component string
	// Dir, from where the user is, is for a component that carries no patches yet. It defaults to patches/NAME.
	Dir string
}

// A Report says what the component carries now.
type Report struct {
	*engine.Result
	Path string       `json:"path"`
	Base vcs.Revision `json:"base"`
	// Patches holds the paths of the files, in order.
	Patches []string `json:"patches"`
	// AwaitsPin is set if they are for another commit than the pin, which is not this command's to move.
	AwaitsPin bool `json:"awaitsPin"`
}

type carrier struct {
	w    *engine.Writer
	c    *workspace.Component
	repo *git.Repository
	at   vcs.Position
	// files are those that the component has now.
	files []workspace.PatchFile
}

// Run makes the component's patch files those of the commits that it has on top of its remote's, as one change.
func Run(ctx context.Context, w *engine.Writer, options Options, request engine.Request) (*Report, error) {
	survey, err := w.Load(ctx, request.Selection)
	if err != nil {
		return nil, err
	}
	k := &carrier{w: w}
	if k.c, err = survey.Find(options.Component); err != nil {
		return nil, err
	}
	report, err := k.plan(ctx, options.Dir, &request)
	if err != nil {
		return nil, &refusal.Error{Summary: refusal.NothingChanged + "its commits cannot be carried", Reasons: []refusal.Reason{refusal.Because(k.c.Path, err)}}
	}
	if report.Result, err = w.Run(ctx, request); report.Result == nil {
		return nil, err
	}
	return report, err
}

func (k *carrier) plan(ctx context.Context, typedDir string, request *engine.Request) (*Report, error) {
	c := k.c
	if err := k.open(ctx); err != nil {
		return nil, err
	}
	request.Files = map[string][]byte{}
	dir, err := k.chooseDir(ctx, typedDir, request.Files)
	if err != nil {
		return nil, err
	}
	base, err := k.findBase(ctx)
	if err != nil {
		return nil, err
	}
	movesPin := c.WantedBy == workspace.BySnapshot && !resolver.IsManaged(c.Config)
	if err := k.checkCurrent(ctx, base, movesPin); err != nil {
		return nil, err
	}
	patches, err := k.patchesOf(ctx, base)
	if err != nil {
		return nil, err
	}
	if err := k.checkSeen(ctx, patches); err != nil {
		return nil, err
	}
	if len(patches) == 0 && !c.Carries() {
		return nil, refusal.New("it has no commit that its remote lacks", "make one: git scmproj commit -m MESSAGE "+k.w.PathWord(c.Path))
	}
	report := &Report{Path: c.Path, Base: base, Patches: k.proposeFiles(dir, patches, request.Files)}
	wanted, _ := k.repo.Resolve(ctx, c.Wanted)
	report.AwaitsPin = !movesPin && c.Wanted != "" && wanted != base
	// The tree goes to the commits that everyone will get. A branch that it was on keeps the user's own.
	request.Only, request.MovesToCopies = []workspace.ID{c.ID}, true
	request.Target = func(other *workspace.Component) engine.Target {
		if other.ID != c.ID {
			return engine.Target{Stay: true}
		}
		return engine.Target{Revision: string(base), Pin: movesPin, Basis: engine.Basis{At: k.at}}
	}
	return report, nil
}

func (k *carrier) open(ctx context.Context) (err error) {
	c, word := k.c, k.w.PathWord(k.c.Path)
	var isGit bool
	switch k.repo, isGit = git.From(c.Repo); {
	case c.Repo == nil:
		return refusal.New("it is not checked out", "git scmproj checkout "+word)
	case !isGit:
		return refusal.New("it is a Bazaar tree, and "+meta.CarryPatchesKey+" works only with git", "keep your commits on a branch of your own")
	case c.Config.Personal:
		return refusal.New("it is a personal component, which the project does not have", "keep your commits on a branch of your own")
	case c.WantedBy == workspace.ByLocal:
		return refusal.New("your override keeps it off its pin", "drop that: git scmproj override --unset "+word+" && git scmproj checkout --rebase "+word)
	}
	if err := k.w.CheckAtRest(ctx, k.repo); err != nil {
		return err
	}
	if k.at, err = k.repo.Position(ctx); err == nil {
		k.files, err = c.PatchFiles(ctx)
	}
	for _, file := range k.files {
		k.w.RelyOn(file.Path)
	}
	return err
}

// chooseDir returns the directory of the patches, from the root. For a first patch it proposes the key too.
func (k *carrier) chooseDir(ctx context.Context, typed string, files map[string][]byte) (string, error) {
	c := k.c
	dir := path.Join("patches", c.Name)
	if typed != "" {
		dir = relpath.Between(c.Project.Dir, k.w.Absolute(typed))
	}
	if c.Carries() {
		has, err := c.PatchDir()
		if err == nil && typed != "" && dir != has {
			err = refusal.New("its patches are in "+has, "leave out --to; or move the files, and change "+meta.CarryPatchesKey+" at "+c.Config.At.String())
		}
		return path.Join(c.Project.Path, has), err
	}
	another := "name another directory: git scmproj patch carry " + k.w.PathWord(c.Path) + " --to DIR"
	if err := c.Project.CheckPatchDir(dir); err != nil {
		return "", refusal.New(err.Error(), another)
	}
	// Patches that lie there would be carried too.
	if entries, _ := os.ReadDir(relpath.OnDisk(c.Project.Dir, dir)); slices.ContainsFunc(entries, func(e os.DirEntry) bool { return workspace.IsPatchFile(e.Name()) }) {
		return "", refusal.New(dir+" holds other patches", another)
	}
	config := path.Join(c.Project.Path, c.Project.ConfigPath)
	editor, err := k.w.EditFile(ctx, config)
	if err == nil {
		err = editor.Set(meta.ComponentSection(c.Name), meta.CarryPatchesKey, dir)
	}
	if err != nil {
		return "", err
	}
	files[config] = editor.Bytes()
	return path.Join(c.Project.Path, dir), nil
}

// findBase returns the newest commit of HEAD that is the vendor's. Other branches of the remote do not count, as the
// user may have pushed their commits to one, to propose them.
func (k *carrier) findBase(ctx context.Context) (vcs.Revision, error) {
	tip, _ := k.repo.Tip(ctx, k.c.Source)
	known := []vcs.Revision{tip}
	if origin, err := k.repo.Endpoint(ctx, ""); err == nil {
		known = append(known, origin.LastTags()...)
	}
	lines, err := k.repo.CarriedLines(ctx)
	for _, line := range lines {
		if workspace.IsVendors(ctx, k.repo, line.Base) {
			known = append(known, line.Base)
		}
	}
	if pin, _ := k.repo.Resolve(ctx, k.c.Wanted); pin != "" && workspace.IsVendors(ctx, k.repo, pin) {
		known = append(known, pin)
	} else if pin != "" {
		// The user has pinned their commits, on a commit that may have come by its id.
		below, _ := k.repo.NewestPublished(ctx, pin)
		known = append(known, workspace.WithoutPatches(ctx, k.repo, below))
	}
	base, forkErr := k.repo.ForkPoint(ctx, k.at.Revision, slices.DeleteFunc(known, func(id vcs.Revision) bool { return id == "" })...)
	if err = cmp.Or(err, forkErr); base == "" && err == nil {
		err = refusal.New("it shares no commit with its remote", "go to its pin: git scmproj checkout "+k.w.PathWord(k.c.Path))
	}
	return base, err
}

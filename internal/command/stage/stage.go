package stage

import (
	"context"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/sys/parallel"
	"github.com/scmproj/git-scmproj/internal/text/advice"
	"github.com/scmproj/git-scmproj/internal/text/lookup"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/internal/workspace/staging"
	"github.com/scmproj/git-scmproj/meta"
)

// Options are the user's choices for Run.
type Options struct {
	// Paths are files, directories and globs, as typed. With none, every change counts.
	Paths []string
	// Unstage is the way back. Force stages ignored files too.
	Unstage, Force bool
	DryRun         bool
}

// A Report lists, by their paths from the root, the files that were staged or unstaged.
type Report struct {
	DryRun bool     `json:"dryRun"`
	Paths  []string `json:"paths"`
}

// A part is one repository's share.
type part struct {
	workspace.Tree
	pathspecs []string
	// files are those to stage or unstage, and repositories the untracked ones that were passed over.
	files, repositories []string
}

type stager struct {
	Options
	w      *engine.Writer
	trees  []workspace.Tree
	treeAt map[string]workspace.Tree
	// limits are the Paths, from the root.
	limits []string
}

// Run stages or unstages in each repository that the paths reach. It checks all before it changes any.
func Run(ctx context.Context, w *engine.Writer, options Options) (_ *Report, err error) {
	s := &stager{Options: options, w: w}
	if s.trees, err = w.Trees(ctx); err != nil {
		return nil, err
	}
	s.treeAt = lookup.First(s.trees, func(tree workspace.Tree) string { return tree.Path })
	for _, typed := range s.Paths {
		limit, err := w.FromRoot(typed)
		if err == nil {
			err = s.checkMatches(ctx, typed, limit)
		}
		if s.limits = append(s.limits, limit); err != nil {
			return nil, err
		}
	}
	parts := s.partsFor(s.limits)
	var reasons []refusal.Reason
	for i, err := range parallel.Map(w.DiskJobs(), parts, func(p *part) error { return s.plan(ctx, p) }) {
		if err != nil {
			reasons = append(reasons, refusal.Because(parts[i].Path, err))
		}
	}
	if len(reasons) > 0 {
		return nil, &refusal.Error{Summary: refusal.NothingChanged + "the files cannot be " + s.verb(), Reasons: reasons}
	}
	report := &Report{DryRun: s.DryRun, Paths: []string{}}
	for _, p := range parts {
		if err := s.apply(ctx, p); err != nil {
			return report, &refusal.Error{
				Summary: "not all of the files are " + s.verb(), Reasons: []refusal.Reason{refusal.Because(p.Path, err)},
				Next: "Fix that, and run the same command again: it does what is left.",
			}
		}
		for _, file := range p.files {
			report.Paths = append(report.Paths, path.Join(p.Path, file))
		}
	}
	return report, nil
}

func (s *stager) verb() string {
	if s.Unstage {
		return "unstaged"
	}
	return "staged"
}

// partsFor gives a path only to the innermost repository that holds it, and to those below it.
func (s *stager) partsFor(limits []string) (parts []*part) {
	innermost := make(map[string]string, len(limits))
	for _, limit := range limits {
		innermost[limit] = relpath.Enclosing(s.treeAt, limit)
		// The path of a submodule also names its gitlink.
		if tree, isTree := s.treeAt[limit]; isTree && (tree.Component == nil || tree.Component.Project.Kind != workspace.Submodules) {
			innermost[limit] = limit
		}
	}
	for _, tree := range s.trees {
		own := slices.DeleteFunc(slices.Clone(limits), func(limit string) bool {
			return innermost[limit] != tree.Path && relpath.Within(innermost[limit], tree.Path)
		})
		if pathspecs, mayMatch := workspace.PathspecsIn(tree.Path, own); mayMatch && (len(own) > 0 || len(limits) == 0) {
			parts = append(parts, &part{Tree: tree, pathspecs: pathspecs})
		}
	}
	return parts
}

// checkMatches refuses a path that names nothing, as a misspelt one does.
func (s *stager) checkMatches(ctx context.Context, typed, limit string) error {
	isIgnored := false
	for _, p := range s.partsFor([]string{limit}) {
		if matches, err := p.matches(ctx); matches || err != nil {
			return err
		}
		ignored, err := p.ignored(ctx)
		if isIgnored = isIgnored || len(ignored) > 0; err != nil {
			return err
		}
	}
	switch {
	case isIgnored && !s.Force && !s.Unstage:
		return refusal.New(refusal.NothingChanged+typed+" is ignored", "to stage it all the same: git scmproj stage --force "+refusal.Word(advice.NoOption(typed)))
	case isIgnored, len(s.trees) > 0 && files.IsUnlinkedDir(s.w.Absolute(typed)):
		return nil
	}
	return refusal.New(refusal.NothingChanged+typed+" matches no file of a repository", "see what has changed: git scmproj status -s")
}

func (p *part) matches(ctx context.Context) (bool, error) {
	if changes, err := staging.Changes(ctx, p.Repo, p.pathspecs); len(changes) > 0 || len(p.pathspecs) == 0 || err != nil {
		return true, err
	}
	versioned, err := p.Repo.Versioned(ctx, ".")
	return slices.ContainsFunc(slices.Collect(maps.Keys(versioned)), func(file string) bool { return staging.Matches(p.pathspecs, file) }), err
}

// ignored lists the ignored files that the pathspecs match, but for the personal file and the components.
func (p *part) ignored(ctx context.Context) (found []string, err error) {
	if repo, isGit := git.From(p.Repo); isGit {
		found, err = repo.IgnoredAt(ctx, p.pathspecs)
	} else {
		found, err = vcs.ReviewerOf(p.Repo).Ignored(ctx)
	}
	return slices.DeleteFunc(found, func(file string) bool {
		return file == meta.LocalPath || strings.HasSuffix(file, "/") || len(p.pathspecs) > 0 && !staging.Matches(p.pathspecs, file)
	}), err
}

func (s *stager) plan(ctx context.Context, p *part) error {
	changes, err := staging.Changes(ctx, p.Repo, p.pathspecs)
	if err != nil {
		return err
	}
	if s.Unstage {
		for _, change := range changes {
			if change.Staged || change.Conflicted || change.Unstaged && !p.tracks(ctx, change.Path) {
				p.files = append(p.files, change.Path)
			}
		}
	} else if p.files, p.repositories = staging.Unstaged(changes); s.Force {
		ignored, err := p.ignored(ctx)
		if p.files = append(p.files, ignored...); err != nil {
			return err
		}
	}
	repo, isGit := git.From(p.Repo)
	switch {
	case len(p.files) == 0:
		return nil
	case isGit:
		return repo.CheckUnlocked("index")
	case s.Unstage:
		return refusal.New("it is a Bazaar tree, where a commit takes every change and nothing is staged",
			"to stop versioning a new file: "+vcs.CommandIn(p.Repo.Kind(), s.w.FromCwd(p.Path), "rm --keep FILE"))
	}
	return vcs.CheckNoLocks(p.Repo)
}

// tracks is false for a file that git only has the intent to add.
func (p *part) tracks(ctx context.Context, file string) bool {
	versioned, _ := p.Repo.Versioned(ctx, file)
	return len(versioned) > 0
}

func (s *stager) apply(ctx context.Context, p *part) error {
	for _, dir := range p.repositories {
		if dir = path.Join(p.Path, dir); s.treeAt[dir].Path == "" {
			s.w.Warn(s.w.FromCwd(dir) + " is a repository, and is left out\nto make it a component: git scmproj add " + s.w.PathWord(dir))
		}
	}
	if s.DryRun || len(p.files) == 0 {
		return nil
	}
	return s.w.RecordCommit(ctx, p.Path, vcs.CommitterOf(p.Repo), "", func() error {
		if repo, isGit := git.From(p.Repo); isGit && s.Unstage {
			return repo.Unstage(ctx, p.files)
		}
		return staging.Add(ctx, p.Repo, p.files)
	})
}

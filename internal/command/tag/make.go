package tag

import (
	"context"
	"errors"
	"slices"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/internal/workspace/gitstep"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/internal/workspace/tagging"
)

// Options are the user's choices for Make and Delete.
type Options struct {
	workspace.Selection
	Name string
	// Revision is the root's, or "" for what is checked out.
	Revision    string
	All, DryRun bool
	git.Annotation
	// Annotate asks for an annotated tag, and HasMessage says that Message was given, even if empty.
	Annotate, HasMessage bool
	// Edit asks the user for the message. A dry run ignores what it returns.
	Edit func() (string, error)
}

// A Report says what became of a tag in each repository, the root first.
type Report struct {
	DryRun       bool     `json:"dryRun"`
	Name         string   `json:"name"`
	Repositories []*Entry `json:"repositories"`
	// IsAnnotated is set if the tags that are made are not lightweight.
	IsAnnotated bool `json:"annotated,omitempty"`
}

// An Entry is about one repository.
type Entry struct {
	Path     string       `json:"path"`
	Revision vcs.Revision `json:"revision,omitempty"`
	// LeftOut says why the repository gets no tag, and is empty if it does.
	LeftOut string `json:"leftOut,omitempty"`

	repo *git.Repository
	// follows is the branch that a component follows.
	follows string
}

// Make tags a commit of the root and, with All, each component at the pin that this commit has: all of them or none.
func Make(ctx context.Context, w *engine.Writer, options Options) (*Report, error) {
	root, err := tagging.RootOf(w.Workspace)
	if err != nil {
		return nil, err
	}
	commit, isHead, err := lookUp(ctx, w.Workspace, options.Revision)
	if err != nil {
		return nil, err
	}
	targets, err := targetsAt(ctx, w.Workspace, options.Selection, commit, options.All)
	if err != nil {
		return nil, err
	}
	report := &Report{DryRun: options.DryRun, Name: options.Name, Repositories: []*Entry{{Path: w.RepoPath, Revision: commit, repo: root}}}
	if options.All {
		report.Repositories = append(report.Repositories, entriesOf(targets)...)
	}
	entries := slices.DeleteFunc(slices.Clone(report.Repositories), func(e *Entry) bool { return e.repo == nil })
	if err := checkFree(ctx, entries, options.Name); err != nil {
		return nil, err
	}
	if isHead {
		if err := warnOfDifferences(ctx, w.Workspace, targets); err != nil {
			return nil, err
		}
	}
	annotation, err := options.annotation(ctx, entries)
	if report.IsAnnotated = annotation != nil; err != nil || options.DryRun {
		return report, err
	}
	var steps []journal.Step
	for _, e := range entries {
		step := &gitstep.Tag{Path: w.Place(e.Path), Name: options.Name, Object: e.Revision}
		if annotation != nil {
			if step.Object, err = e.repo.DraftTag(ctx, options.Name, e.Revision, *annotation); err != nil {
				reason := refusal.Because(e.Path, err)
				return nil, &refusal.Error{Summary: "nothing was tagged", Reasons: []refusal.Reason{reason}, Next: "fix that, then run the command again"}
			}
		}
		steps = append(steps, step)
	}
	return report, w.Change(ctx, steps)
}

func entriesOf(targets []*tagging.Target) (entries []*Entry) {
	for _, t := range targets {
		e := &Entry{Path: t.Path, follows: t.Source.Branch}
		if e.repo, e.LeftOut = t.Git(); e.repo != nil {
			e.Path, e.Revision = t.Today.Path, t.Commit
		}
		entries = append(entries, e)
	}
	slices.SortStableFunc(entries, func(a, b *Entry) int { return relpath.Compare(a.Path, b.Path) })
	return entries
}

// checkFree refuses a name that any of the repositories cannot take.
func checkFree(ctx context.Context, entries []*Entry, name string) error {
	var reasons []refusal.Reason
	for _, e := range entries {
		if err := e.checkFree(ctx, name); err != nil {
			reasons = append(reasons, refusal.Because(e.Path, err))
		}
	}
	if len(reasons) == 0 {
		return nil
	}
	next := "choose another name"
	if object, _ := entries[0].repo.TagObject(ctx, name); object != "" && !entries[0].repo.IsPublishedAs(name, object) {
		next += "\nor, if it was never pushed, delete it first: git scmproj tag -d " + refusal.Word(name)
		if len(entries) > 1 {
			next += " --all"
		}
	}
	return &refusal.Error{Summary: "nothing was tagged", Reasons: reasons, Next: next}
}

func (e *Entry) checkFree(ctx context.Context, name string) error {
	tags, err := e.repo.Tags(ctx)
	if err != nil {
		return err
	}
	if tags[name] != "" {
		return errors.New("it has a tag " + name + " already")
	}
	if others := git.Clashing(name, tags); len(others) > 0 {
		return errors.New("it has a tag " + others[0] + ", which git cannot keep beside " + name)
	}
	if name == e.follows {
		return errors.New("it follows a branch " + name + ", which the tag would hide")
	}
	return e.repo.CheckUnlocked("refs/tags/" + name)
}

// annotation returns nil for lightweight tags. The root's tag.gpgSign holds for all repositories.
func (o Options) annotation(ctx context.Context, entries []*Entry) (_ *git.Annotation, err error) {
	a := o.Annotation
	a.Sign = a.Sign || a.Key != "" || !a.NoSign && entries[0].repo.SignsTags(ctx)
	anySigns := a.Sign || !a.NoSign && slices.ContainsFunc(entries, func(e *Entry) bool { return e.repo.SignsTags(ctx) })
	if !anySigns && !o.Annotate && !o.HasMessage {
		return nil, nil
	}
	for _, e := range entries {
		if err := e.repo.CheckIdentity(ctx); err != nil {
			return nil, err
		}
	}
	if !o.HasMessage {
		a.Message, err = o.Edit()
	}
	return &a, err
}

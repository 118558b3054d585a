package app

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/command/tag"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
)

// TagOptions hold the user's choices for Tag.
type TagOptions struct {
	tag.Options
	// Streams, if set, are those of the editor in which the user writes the message.
	Streams *Streams
}

// Tags lists the root's tags.
func (a *App) Tags(ctx context.Context) ([]string, error) {
	w, err := a.Open(ctx)
	if err != nil {
		return nil, err
	}
	return tag.List(ctx, w)
}

// Tag tags the root, and perhaps each component at its pin.
func (a *App) Tag(ctx context.Context, options TagOptions) (*tag.Report, error) {
	if err := checkTagName(options.Name); err != nil {
		return nil, err
	}
	options.Selection, options.DryRun = a.Selection, a.DryRun
	return change(ctx, a, a.Open, "tag", func(w *engine.Writer) (*tag.Report, error) {
		options.Edit = func() (string, error) { return a.editTagMessage(ctx, w, options) }
		return tag.Make(ctx, w, options.Options)
	})
}

func (a *App) editTagMessage(ctx context.Context, w *engine.Writer, options TagOptions) (string, error) {
	if options.Streams == nil || !a.git.HasEditor(ctx, w.Dir) {
		return "", UsageError(`an annotated or signed tag needs a message: -m "What it is"`)
	}
	if a.DryRun {
		return "", nil
	}
	message, err := a.git.EditMessage(ctx, git.Editing{
		Dir: w.Dir, File: w.State.Path("TAG_EDITMSG"), Tag: options.Name,
		Remarks: "Write a message for the tag " + options.Name + ". Comments such as this are left out.",
		In:      options.Streams.In, Out: options.Streams.Out, Err: options.Streams.Err,
	})
	if message == "" && err == nil {
		err = refusal.New("nothing was tagged: the message is empty", "run the command again, and write one")
	}
	return message, err
}

// DeleteTag deletes a tag of the root, and with all those that go with it in the components.
func (a *App) DeleteTag(ctx context.Context, name string, all bool) (*tag.Report, error) {
	if err := checkTagName(name); err != nil {
		return nil, err
	}
	return change(ctx, a, a.Open, "tag", func(w *engine.Writer) (*tag.Report, error) {
		return tag.Delete(ctx, w, tag.Options{Selection: a.Selection, DryRun: a.DryRun, Name: name, All: all})
	})
}

// Describe names the workspace after a tag of the root.
func (a *App) Describe(ctx context.Context, options tag.DescribeOptions) (*tag.Description, error) {
	w, err := a.Open(ctx)
	if err != nil {
		return nil, err
	}
	options.Selection = a.Selection
	return tag.Describe(ctx, w, options)
}

func checkTagName(name string) error {
	if !git.IsTagName(name) {
		return UsageError(vet.Quote(name) + " cannot be a tag's name")
	}
	return nil
}

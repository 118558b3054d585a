package release

import (
	"cmp"
	"context"
	"errors"
	"path"
	"slices"

	"github.com/scmproj/git-scmproj/internal/deps/manifest/newt"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/text/textfile"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace/gitstep"
	"github.com/scmproj/git-scmproj/internal/workspace/journal"
)

// Run carries the release out.
func (p *Plan) Run(ctx context.Context) error {
	return p.take(ctx, p.commitIndex, p.pushTag, p.pushEntry)
}

// Rehearse refuses as Run would, as far as that shows without making or sending anything.
func (p *Plan) Rehearse(ctx context.Context) error {
	return p.take(ctx, func(ctx context.Context) error {
		if p.isPushed {
			return nil
		}
		return p.library.Repo.CheckPushTag(ctx, p.Tag, p.at.Revision, p.branchToPush())
	})
}

func (p *Plan) take(ctx context.Context, steps ...func(context.Context) error) error {
	for _, step := range steps {
		if err := step(ctx); err != nil {
			cause := refusal.Because("", err)
			return refusal.New("the release is not finished: "+cause.Problem, cmp.Or(p.advice, "once that is fixed, run the command again to finish it"))
		}
	}
	return nil
}

func (p *Plan) commitIndex(ctx context.Context) error {
	if p.index == nil {
		return nil
	}
	tree := files.Door{Root: p.library.Repo.Dir()}
	old, err := textfile.ReadBytes(tree.Name(newt.IndexPath))
	if err != nil {
		return err
	}
	if err := tree.Replace(newt.IndexPath, p.index, 0o666); err != nil {
		return err
	}
	if _, err := p.library.Repo.Commit(ctx, vcs.NewCommit{Message: p.Message(), Only: []string{newt.IndexPath}}); err != nil {
		// The next try needs a clean tree.
		return errors.Join(err, tree.Replace(newt.IndexPath, old, 0o666))
	}
	p.beforeCommit = append(p.beforeCommit, &journal.Write{
		Path: path.Join(p.library.Place, newt.IndexPath), Old: &journal.Content{Data: old}, New: &journal.Content{Data: p.index},
		In: &journal.Holder{Path: p.library.Place, Head: p.at.Revision},
	})
	return p.takeNewCommit(ctx)
}

// takeNewCommit makes the commit of the index the one to release. Hooks had a say in it, so it is checked too.
func (p *Plan) takeNewCommit(ctx context.Context) error {
	now, err := p.library.Repo.Position(ctx)
	if err != nil {
		return err
	}
	made, err := p.library.Repo.Lineage(ctx, now.Revision, p.at.Revision)
	if err != nil {
		return err
	}
	if len(made) != 1 || !slices.Equal(made[0].Parents, []vcs.Revision{p.at.Revision}) || now.Branch != p.at.Branch {
		p.advice = "to release what is checked out now, run the command again"
		return errors.New("HEAD has moved since it was checked")
	}
	p.at = now
	return p.vouch(ctx)
}

func (p *Plan) pushTag(ctx context.Context) error {
	if p.isPushed {
		return nil
	}
	repo := p.library.Repo
	if !p.isTagged {
		if err := repo.Tag(ctx, p.Tag, p.at.Revision, git.Annotation{Message: p.Name + " " + p.Version}); err != nil {
			return err
		}
	}
	object, err := repo.TagObject(ctx, p.Tag)
	if err != nil {
		return err
	}
	if err = repo.PushTag(ctx, p.Tag, p.at.Revision, p.branchToPush()); err == nil {
		p.afterCommit = append(p.afterCommit, &journal.Push{Path: p.library.Place, Name: p.Tag, Revision: object})
	} else if !p.isTagged {
		p.afterCommit = append(p.afterCommit, &gitstep.Tag{Path: p.library.Place, Name: p.Tag, Object: object})
	}
	return err
}

// branchToPush is the one that has to go with the tag, or "".
func (p *Plan) branchToPush() string {
	if p.listsVersions {
		return p.at.Branch
	}
	return ""
}

// Steps lists what Run has done in the library, before and after its commit.
func (p *Plan) Steps() (before, after []journal.Step) { return p.beforeCommit, p.afterCommit }

// Message is that of the release's commit.
func (p *Plan) Message() string { return "Release " + p.Version }

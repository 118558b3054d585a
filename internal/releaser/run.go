package releaser

import (
	"cmp"
	"context"
	"errors"
	"path/filepath"

	"github.com/scmproj/git-scmproj/internal/atomicfile"
	"github.com/scmproj/git-scmproj/internal/manifest/newt"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/textfile"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// Run carries the release out.
func (p *Plan) Run(ctx context.Context) error {
	for _, step := range []func(context.Context) error{p.commitIndex, p.pushTag, p.pushEntry} {
		if err := step(ctx); err != nil {
			cause := refusal.Because("", err)
			return refusal.New("the release is not finished: "+cause.Problem, cmp.Or(p.advice, "once that is mended, run the command again to finish it"))
		}
	}
	return nil
}

func (p *Plan) commitIndex(ctx context.Context) error {
	if p.index == nil {
		return nil
	}
	file := filepath.Join(p.library.Repo.Dir(), newt.IndexPath)
	old, err := textfile.ReadBytes(file)
	if err != nil {
		return err
	}
	if err := atomicfile.Write(file, p.index, 0o666); err != nil {
		return err
	}
	if _, err := p.library.Repo.Commit(ctx, vcs.NewCommit{Message: "Release " + p.Version, Only: []string{newt.IndexPath}}); err != nil {
		// The next try needs a clean tree.
		return errors.Join(err, atomicfile.Write(file, old, 0o666))
	}
	return nil
}

func (p *Plan) pushTag(ctx context.Context) error {
	if p.isPushed {
		return nil
	}
	if !p.isTagged {
		if err := p.library.Repo.Tag(ctx, p.Tag, p.Name+" "+p.Version); err != nil {
			return err
		}
	}
	if p.listsVersions {
		return p.library.Repo.PushTag(ctx, p.Tag, p.at.Branch)
	}
	return p.library.Repo.PushTag(ctx, p.Tag, "")
}

package resolver

import (
	"context"

	"github.com/scmproj/git-scmproj/internal/deps/manifest/mason"
	"github.com/scmproj/git-scmproj/internal/deps/mirrors"
)

func (o *outcome) addMasonLock(ctx context.Context, files map[string][]byte) error {
	home := o.project.sheet(mason.Kind{})
	if home == nil {
		return nil
	}
	old, err := o.Root.Read(ctx, mason.LockPath)
	if err != nil {
		return err
	}
	files[mason.LockPath], err = mason.Lock(home.data, old, namesRequired(o.roots), o.bricks())
	return err
}

func (o *outcome) bricks() (bricks []mason.Locked) {
	for _, c := range o.order {
		source, _ := mirrors.Locate(o.Root.Dir, o.Root.Origin, o.urlFor(c))
		brick := mason.Locked{Name: c.of.name, Version: c.label, Source: source, Compiler: c.contents.compiler.Text, Needs: namesRequired(c.edges)}
		if !c.version.Known() {
			brick.Version, brick.Revision = "", string(c.contents.revision)
		}
		bricks = append(bricks, brick)
	}
	return bricks
}

func namesRequired(edges []*edge) (names []string) {
	for _, e := range edges {
		names = append(names, e.to.name)
	}
	return names
}

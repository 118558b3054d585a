package resolver

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/scmproj/git-scmproj/internal/deps/manifest/mason"
	"github.com/scmproj/git-scmproj/internal/deps/mirrors"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/meta"
)

// addMasonLock renews Mason.lock, unless it agrees with the outcome. As mason does, it first holds the
// root to the compiler.
func (o *outcome) addMasonLock(ctx context.Context, files map[string][]byte) error {
	home := o.project.manifestOf(mason.Kind{})
	if home == nil {
		return nil
	}
	root, err := mason.ParseBrick(home.label, home.data)
	if err != nil {
		return err
	}
	if err := o.checkRootCompiler(root); err != nil {
		return err
	}
	lock, err := o.readLock(ctx)
	if err != nil {
		return err
	}
	bricks, err := o.bricks(ctx, root, lock)
	if err != nil {
		return err
	}
	if data := lock.Renewed(root, namesRequired(o.roots), bricks); data != nil {
		files[mason.LockPath] = data
	}
	return nil
}

func (o *outcome) checkRootCompiler(root *mason.Brick) error {
	err := o.checkCompiler(root.Compiler)
	if err == nil {
		return nil
	}
	return &meta.Problem{
		At: root.CompilerAt, Cause: fmt.Sprintf("%s %v", o.project.name(), err),
		Fix: "change chplVersion, or choose for a compiler that it allows: git scmproj resolve --chpl-version " + refusal.Word(root.OldestCompiler()),
	}
}

func (o *outcome) bricks(ctx context.Context, root *mason.Brick, lock *mason.Lock) (bricks []mason.Choice, err error) {
	// As in an edge, no candidate stands for the root.
	manifests := map[*candidate]*mason.Brick{nil: root}
	for _, c := range o.order {
		manifests[c] = o.brickOf(ctx, c)
	}
	for _, c := range o.order {
		if mason.IsReserved(c.of.name) {
			return nil, refusal.New(fmt.Sprintf("%s cannot hold a package called %s: mason has its own use for that table", mason.LockPath, c.of.name),
				"require it under another name")
		}
		url := o.urlFor(c)
		source, _ := o.Root.absolute(url)
		brick := mason.Choice{Locked: c.asLocked(), IsRelative: source != url, Manifest: manifests[c], Needs: namesRequired(c.edges)}
		brick.Source = repourl.WithoutLogin(source)
		if brick.Revision != "" {
			brick.Branch, brick.AskedRevision = o.gitDependency(c, manifests, lock)
		}
		bricks = append(bricks, brick)
	}
	return bricks, nil
}

// asLocked returns the candidate's name, and its version or else its commit.
func (c *candidate) asLocked() mason.Locked {
	if c.version.Known() {
		return mason.Locked{Name: c.of.name, Version: c.label}
	}
	return mason.Locked{Name: c.of.name, Revision: string(c.contents.revision)}
}

// gitDependency returns the branch and the rev that a Mason.toml gives for a candidate.
func (o *outcome) gitDependency(c *candidate, manifests map[*candidate]*mason.Brick, lock *mason.Lock) (branch, rev string) {
	incoming := o.incoming[c.of]
	for _, e := range incoming {
		if requirer := manifests[e.from]; requirer != nil && e.target == c && !e.isOverridden() {
			if branch, rev, ok := requirer.GitDependency(e.Name); ok {
				return branch, rev
			}
		}
	}
	if old, ok := lock.Find(c.of.name); ok && slices.ContainsFunc(incoming, func(e *edge) bool { return e.from != nil && e.from.contents.isPartial }) {
		return old.Branch, ""
	}
	return c.resolvedBranch(), ""
}

// brickOf returns a chosen candidate's entry or Mason.toml, or nil. It fetches nothing.
func (o *outcome) brickOf(ctx context.Context, c *candidate) *mason.Brick {
	if c.entry != nil && c.entry.Brick != nil {
		return c.entry.Brick
	}
	file := mason.Kind{}.Path()
	var data []byte
	if repo, err := o.repository(ctx, place{url: c.url, indexBranch: c.indexBranch, age: mirrors.Cached}); err == nil {
		data, _ = repo.mirror.ReadFile(ctx, c.contents.revision, file)
	}
	if checkout := o.Root.Checkouts[c.of.record.Name]; data == nil && checkout != nil {
		data, _ = checkout.ReadFile(ctx, c.contents.revision, file)
	}
	if data == nil {
		return nil
	}
	brick, _ := mason.ParseBrick(file, data)
	return brick
}

func namesRequired(edges []*edge) (names []string) {
	for _, e := range edges {
		names = append(names, e.to.name)
	}
	return names
}

// lockChoice is as much of a candidate's table in Mason.lock as tells its code.
func (o *outcome) lockChoice(c *candidate) mason.Choice {
	chosen := mason.Choice{Locked: c.asLocked()}
	for _, e := range o.incoming[c.of] {
		chosen.AskedRevision = cmp.Or(chosen.AskedRevision, e.Ref)
	}
	return chosen
}

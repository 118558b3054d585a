package library

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/patch/ledger"
	"github.com/scmproj/git-scmproj/internal/patch/record"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/spelling"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
)

// A Patch is a branch patch/NAME, as far as any source has it.
type Patch struct {
	Name string
	// Label is what the user types: the name or, where another patch has that already, NAME@TIP.
	Label string
	Tip   vcs.Revision
	// Source has Tip. It is a URL, ByFile, or empty for a held patch that is gone everywhere.
	Source string
	// Sent are the records of its sendings, oldest first. A branch pushed with plain git has none.
	Sent []*Entry
	// Held is set if the user sent or kept it here.
	Held *ledger.Held

	// lastSeen is where the branch of a patch that is gone last was, if it had follow-ups that the user did not keep.
	lastSeen vcs.Revision
	contents *Contents
	releases []string
}

// Contents are a patch's own commits.
type Contents struct {
	// Base is the commit that the patch starts from.
	Base vcs.Revision
	// Commits has the oldest first.
	Commits []git.Node
	Author  string
}

// Branch is the name of the patch's branch.
func (p *Patch) Branch() string { return Prefix + p.Name }

func (p *Patch) exactLabel() string { return p.Name + "@" + p.Tip.Short() }

// IsFrom reports whether a record names this address as the patch's author.
func (p *Patch) IsFrom(address string) bool {
	return len(p.Sent) > 0 && record.SamePerson(p.Sent[0].From, address)
}

// gatherPatches takes branches of one name for one patch, if one builds on the other.
func (l *Library) gatherPatches(ctx context.Context, sources []source) error {
	for _, s := range sources {
		for _, branch := range s.patches {
			if err := l.addPatch(ctx, strings.TrimPrefix(branch.Branch, Prefix), branch.Tip, s.name); err != nil {
				return err
			}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(l.Held)) {
		if err := l.hold(ctx, name, l.Held[name]); err != nil {
			return err
		}
	}
	for _, entry := range l.Of(record.Sent) {
		p, err := l.About(ctx, entry.Patch, entry.Tip)
		if err != nil {
			return err
		}
		if p != nil {
			p.Sent = append(p.Sent, entry)
		}
	}
	slices.SortStableFunc(l.Patches, func(a, b *Patch) int { return strings.Compare(a.Name, b.Name) })
	return nil
}

func (l *Library) addPatch(ctx context.Context, name string, tip vcs.Revision, source string) error {
	if known, err := l.About(ctx, name, tip); known != nil || err != nil {
		return err
	}
	added := &Patch{Name: name, Label: name, Tip: tip, Source: source}
	for _, p := range l.named(name) {
		if isNewer, err := l.Repo.Contains(ctx, tip, p.Tip); err != nil {
			return err
		} else if isNewer {
			p.Tip, p.Source = tip, source
			if p.Label != name {
				p.Label = p.exactLabel()
			}
			return nil
		}
		added.Label = added.exactLabel()
		// Files do not say which came first, and the plain name must not pass from one patch to another.
		if p.Source == source {
			p.Label = p.exactLabel()
		}
	}
	l.Patches = append(l.Patches, added)
	return nil
}

// hold marks the user's patch. One whose branch was rewritten is still theirs, and so is one that is gone.
func (l *Library) hold(ctx context.Context, name string, held ledger.Held) error {
	p, err := l.About(ctx, name, held.Tip)
	if err != nil {
		return err
	}
	if p = cmp.Or(p, cmp.Or(l.named(name)...)); p == nil {
		if isHere, err := vcs.Has(ctx, l.Repo, held.Tip); !isHere {
			return err
		}
		p = &Patch{Name: name, Label: name, Tip: held.Tip}
		l.Patches = append(l.Patches, p)
		if copied := l.copies[p.Branch()]; copied != held.Tip {
			if isLater, err := l.Repo.Contains(ctx, copied, held.Tip); err != nil {
				return err
			} else if isLater {
				p.lastSeen = copied
			}
		}
	}
	p.Held = &held
	return nil
}

func (l *Library) named(name string) []*Patch {
	return slices.DeleteFunc(slices.Clone(l.Patches), func(p *Patch) bool { return p.Name != name })
}

// About returns the patch of that name which holds a commit, or nil.
func (l *Library) About(ctx context.Context, name string, commit vcs.Revision) (*Patch, error) {
	for _, p := range l.named(name) {
		if holds, err := l.Repo.Contains(ctx, p.Tip, commit); err != nil {
			return nil, err
		} else if holds {
			return p, nil
		}
	}
	return nil, nil
}

// Find returns the patch that a word of the command line names, with or without "patch/".
func (l *Library) Find(word string) (*Patch, error) {
	var labels, namesakes []string
	for _, p := range l.Patches {
		if p.Label == word || Prefix+p.Label == word {
			return p, nil
		}
		if labels = append(labels, p.Label); p.Name == word || p.Branch() == word {
			namesakes = append(namesakes, p.Label)
		}
	}
	if len(namesakes) > 0 {
		return nil, refusal.New(fmt.Sprintf("several patches are called %q", word), "name one: "+refusal.List(namesakes))
	}
	next := spelling.Suggest(word, labels, "see them all: git scmproj patch list\nfor one in a fork or a file, first: git scmproj patch inbox (COMPONENT --remote URL | FILE)")
	return nil, refusal.New(fmt.Sprintf("there is no patch %q", word), next)
}

// Contents finds a patch's own commits.
func (l *Library) Contents(ctx context.Context, p *Patch) (*Contents, error) {
	if p.contents != nil {
		return p.contents, nil
	}
	base, err := l.statedBase(ctx, p)
	if err != nil {
		return nil, err
	}
	under := []vcs.Revision{base}
	if base == "" {
		under = l.Released()
	}
	c := &Contents{Base: cmp.Or(base, p.Tip)}
	if c.Commits, err = l.Repo.Lineage(ctx, p.Tip, under...); err != nil {
		return nil, err
	}
	if len(c.Commits) > 0 {
		c.Author = c.Commits[0].Author
		c.Base = cmp.Or(base, cmp.Or(boundaryCommits(p.Tip, c.Commits)...))
	}
	if len(p.Sent) > 0 {
		c.Author = p.Sent[0].From
	}
	p.contents = c
	return c, nil
}

// statedBase believes a record only if the library has that base apart from the patch. Otherwise a
// sender could hide commits below it.
func (l *Library) statedBase(ctx context.Context, p *Patch) (vcs.Revision, error) {
	var base vcs.Revision
	if p.Held != nil {
		base = p.Held.Base
	} else if len(p.Sent) > 0 {
		base = p.Sent[0].Base
	}
	if isUnder, err := l.Repo.Contains(ctx, p.Tip, base); !isUnder || base == p.Tip {
		return "", err
	}
	if p.Held != nil {
		return base, nil
	}
	tips := slices.Clone(l.older)
	for branch, tip := range l.Branches {
		if branch != p.Branch() {
			tips = append(tips, tip)
		}
	}
	if isPublished, err := l.Has(ctx, base, tips); !isPublished {
		return "", err
	}
	return base, nil
}

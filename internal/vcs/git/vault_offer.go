package git

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// An offer is the branches and tags that a vault's repository is to have. Its branches are the remote's and never
// the user's, as a clone takes them for the origin's.
type offer struct {
	refs map[string]vcs.Revision
	// head is the default branch, or "".
	head string
	// holders has the repository for each ref that does not come from the remote.
	holders map[string]*Repository
}

// offer asks the remote or, failing that, the workspace. It adds the user's own tags on the pins.
func (d *depositing) offer(ctx context.Context) offer {
	o := offer{refs: map[string]vcs.Revision{}, holders: map[string]*Repository{}}
	listed, err := d.repo.listUnpeeled(ctx, unnamedRemote(d.URL), "--symref")
	if d.Unreached = err; err == nil {
		o.refs, o.head = listed.IDs, listed.DefaultBranch
		maps.DeleteFunc(o.refs, func(name string, _ vcs.Revision) bool { return !d.isWanted(name) })
	}
	seen := map[*Repository]bool{}
	for _, pin := range d.Pins {
		if seen[pin.Holder] {
			continue
		}
		if seen[pin.Holder] = true; d.Unreached != nil && pin.Holder.isWhole(ctx) {
			d.offerKnown(ctx, &o, pin.Holder)
		}
		tags, _ := pin.Holder.ListRefs(ctx, tagRefs)
		fetched := pin.Holder.fetchedTags()
		for name, id := range tags {
			ref := tagRefs + name
			if o.refs[ref] == id || fetched.has(name, id) && cmp.Or(o.refs[ref], d.refs[ref]) != "" || clashesWithRef(ref, o.refs) {
				continue
			}
			if commit, _ := pin.Holder.peel(ctx, id); slices.ContainsFunc(d.Pins, func(p DepositPin) bool { return p.Commit == commit }) {
				o.refs[ref], o.holders[ref] = id, pin.Holder
			}
		}
	}
	return o
}

// keepTags lets no tag move, as git fetch does not: a revision that was mirrored may go by it.
func (d *depositing) keepTags(o offer) {
	for _, ref := range slices.Sorted(maps.Keys(o.refs)) {
		if name, isTag := strings.CutPrefix(ref, tagRefs); isTag && d.refs[ref] != "" && d.refs[ref] != o.refs[ref] {
			o.refs[ref], d.Unmoved = d.refs[ref], append(d.Unmoved, name)
		}
	}
}

func (d *depositing) isWanted(ref string) bool {
	return strings.HasPrefix(ref, branchRefs) || strings.HasPrefix(ref, tagRefs) ||
		ref != "HEAD" && slices.ContainsFunc(d.Names, func(name string) bool { return slices.Contains(meanings(name), ref) })
}

// offerKnown adds what a clone last saw of the remote. That may be older than the vault, so it only moves a branch ahead.
func (d *depositing) offerKnown(ctx context.Context, o *offer, holder *Repository) {
	from, err := holder.remoteAt(ctx, d.URL)
	if err != nil {
		return
	}
	branch, _ := holder.defaultBranch(ctx, from)
	o.head = cmp.Or(o.head, branch)
	fetched := holder.fetchedTags()
	for _, below := range [][2]string{{from.branches(), branchRefs}, {from.private(), "refs/"}, {tagRefs, tagRefs}} {
		refs, _ := holder.ListRefs(ctx, below[0])
		for name, id := range refs {
			ref := below[1] + name
			if !d.isWanted(ref) || o.refs[ref] != "" || below[0] == tagRefs && !fetched.has(name, id) || clashesWithRef(ref, d.refs) || clashesWithRef(ref, o.refs) {
				continue
			}
			if old := d.refs[ref]; old != "" {
				if !vcs.Reaches(ctx, holder, id, old) || !strings.HasPrefix(ref, branchRefs) {
					continue
				}
			}
			o.refs[ref], o.holders[ref] = id, holder
		}
	}
}

// takeOffer gets the objects of the offered refs, except for a tag of a shallow or partial clone: see takeTags.
func (d *depositing) takeOffer(ctx context.Context, o offer) error {
	var names []string
	byHolder := map[*Repository][]vcs.Revision{}
	for name, id := range o.refs {
		switch holder := o.holders[name]; {
		case d.refs[name] == id:
		case holder == nil:
			names = append(names, name)
		case holder.isWhole(ctx):
			byHolder[holder] = append(byHolder[holder], id)
		}
	}
	for holder, ids := range byHolder {
		if err := d.copyFrom(ctx, holder, ids...); err != nil {
			return err
		}
	}
	return d.download(ctx, names...)
}

// takeTags gets the tags that takeOffer left out, now that their commits are here.
func (d *depositing) takeTags(ctx context.Context, o offer) error {
	for name, holder := range o.holders {
		if d.refs[name] != o.refs[name] && !holder.isWhole(ctx) {
			if err := d.copyFrom(ctx, holder, o.refs[name]); err != nil {
				return err
			}
		}
	}
	return nil
}

// changes lists the refs that differ from the offer, with the floating branches held back.
func (d *depositing) changes(ctx context.Context, o offer) map[string]vcs.Revision {
	refs := maps.Clone(o.refs)
	for _, name := range d.Floating {
		if vcs.MeansDefault(name) {
			name = ""
		}
		for _, branch := range branchMeanings(cmp.Or(name, o.head)) {
			if tip := refs[branchRefs+branch]; tip != "" {
				refs[branchRefs+branch] = d.newestPinIn(ctx, tip)
			}
		}
	}
	maps.DeleteFunc(refs, func(name string, id vcs.Revision) bool { return d.refs[name] == id })
	return refs
}

// newestPinIn returns tip itself if its history has none.
func (d *depositing) newestPinIn(ctx context.Context, tip vcs.Revision) vcs.Revision {
	isPin := func(id vcs.Revision) bool { return d.refs[vaultPins+string(id)] != "" }
	if isPin(tip) {
		return tip
	}
	out, _ := d.repo.run(ctx, "rev-list", "--topo-order", string(tip), "--")
	history := splitIDs(out)
	if i := slices.IndexFunc(history, isPin); i >= 0 {
		return history[i]
	}
	return tip
}

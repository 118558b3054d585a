package live

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/relpath"
	"github.com/scmproj/git-scmproj/snapshot"
)

// A reading is the PinStore of its manifest. A pin is rewritten where its id stands, and no other byte changes.

func (r *reading) Read(context.Context) (snapshot.Pins, error) {
	pins := snapshot.Pins{}
	for name, entry := range r.entries {
		if !r.Floats(name) {
			pins[name] = entry.Pin
		}
	}
	return pins, nil
}

func (r *reading) Paths() (paths []string) {
	for _, file := range slices.Sorted(maps.Keys(r.own)) {
		if relpath.Within(file, r.repoPath) {
			paths = append(paths, relpath.Below(file, r.repoPath))
		}
	}
	return paths
}

// At reads only the manifest's own pins at the revision. Those that it imports, or that a local manifest gives, stay as they are now.
func (r *reading) At(ctx context.Context, p *workspace.Project, revision vcs.Revision) (snapshot.Pins, error) {
	if revision == "" {
		return nil, nil
	}
	// A revision that cannot be read pins nothing.
	then, _ := r.readOwnPins(r.revisionTree(ctx, revision))
	pins := maps.Clone(p.Pins)
	for name := range p.Pins {
		if !r.isOwn(name) {
			continue
		}
		if delete(pins, name); then[name] != "" {
			pins[name] = then[name]
		}
	}
	return pins, nil
}

func (r *reading) readOwnPins(tree fileSource) (snapshot.Pins, error) {
	input, err := r.input(tree)
	if err != nil {
		return nil, err
	}
	input.Open = func(convert.Entry) (convert.Tree, error) { return nil, nil }
	read, err := r.format.Read(input)
	pins := snapshot.Pins{}
	for _, entry := range read.Entries {
		if entry.Pin != "" {
			pins[entry.Name] = entry.Pin
		}
	}
	return pins, err
}

// isOwn reports whether the pin stands in a file of the manifest's repository.
func (r *reading) isOwn(name string) bool {
	entry := r.entries[name]
	return entry.Pin != "" && len(entry.ImportedFrom) == 0 && !entry.HasLocalRevision && r.ownPins()[name] == entry.Pin
}

func (r *reading) Floats(name string) bool {
	return r.entries[name].Pin == "" || isPersonal(r.entries[name])
}

func (r *reading) WhyFixed(name string) error {
	entry, own := r.entries[name], r.label(r.file)
	switch {
	case r.Floats(name):
		return workspace.ErrFloats
	case len(entry.ImportedFrom) > 0:
		return refusal.New(entry.At.String()+" gives its revision, and that manifest is "+entry.ImportedFrom[len(entry.ImportedFrom)-1]+"'s",
			"to choose the revision yourself, list "+entry.ForeignName+" in "+own+", or commit there with plain git")
	case !r.isOwn(name):
		return refusal.New("a local manifest of yours gives its revision", "change it in .repo/local_manifests, then: git scmproj checkout")
	}
	// An id that is written as often as it is used is shared by nobody. For any other, try a rewrite.
	if len(r.places()[entry.Pin]) == r.sharing()[entry.Pin] {
		return nil
	}
	_, err := r.rewriteOne(nil, r.ownPins(), name, vcs.Revision(strings.Repeat("f", len(entry.Pin))))
	return err
}

// gives reports whether the texts, read again, have just these pins.
func (r *reading) gives(texts map[string][]byte, pins snapshot.Pins) bool {
	read, err := r.readOwnPins(r.ownTree(texts))
	return err == nil && maps.Equal(read, pins)
}

// rewriteOne changes one pin in texts, which have the pins was.
func (r *reading) rewriteOne(texts map[string][]byte, was snapshot.Pins, name string, pin vcs.Revision) (map[string][]byte, error) {
	entry, wanted := r.entries[name], maps.Clone(was)
	wanted[name] = pin
	if len(r.places()[entry.Pin]) == 0 {
		return nil, refusal.New("its revision is not written as a plain commit id", "change it by hand at "+entry.At.String())
	}
	for at := range r.placesOf(entry) {
		if changed := r.with(texts, at, pin); r.gives(changed, wanted) {
			return changed, nil
		}
	}
	return nil, refusal.New("it shares its revision with other entries, through a default or an anchor", "give it a revision of its own at "+entry.At.String())
}

// Rewrite tries the likeliest place for all pins at once, since a large manifest is slow to read again for each.
func (r *reading) Rewrite(p *workspace.Project, pins snapshot.Pins) (rewrites []workspace.Rewrite, err error) {
	moved := slices.DeleteFunc(slices.Sorted(maps.Keys(pins)), func(name string) bool { return pins[name] == p.Pins[name] })
	if len(moved) == 0 {
		return nil, nil
	}
	texts, wanted := map[string][]byte{}, maps.Clone(r.ownPins())
	for _, name := range moved {
		for at := range r.placesOf(r.entries[name]) {
			r.put(texts, at, pins[name])
			break
		}
		wanted[name] = pins[name]
	}
	if !r.gives(texts, wanted) {
		texts, wanted = nil, maps.Clone(r.ownPins())
		for _, name := range moved {
			if texts, err = r.rewriteOne(texts, wanted, name, pins[name]); err != nil {
				return nil, &refusal.Error{Summary: "the manifest cannot be changed", Reasons: []refusal.Reason{refusal.Because(r.entries[name].Path, err)}}
			}
			wanted[name] = pins[name]
		}
	}
	for _, file := range slices.Sorted(maps.Keys(texts)) {
		rewrites = append(rewrites, workspace.Rewrite{Path: file, Old: r.own[file].inTree, New: texts[file]})
	}
	return rewrites, nil
}

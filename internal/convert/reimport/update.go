package reimport

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/scmproj/git-scmproj/internal/convert"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/meta"
	"github.com/scmproj/git-scmproj/snapshot"
)

// A side is the one whose value stands.
type side uint8

const (
	same side = iota
	manifest
	user
	// contested is the user's value, which both sides changed.
	contested
)

// A comparison is the three versions of one component. base is nil if it was never imported.
type comparison struct {
	mine, theirs values
	base         sums
	force        bool
}

func (c comparison) winner(key string) side {
	switch {
	case c.mine[key] == c.theirs[key]:
		return same
	case c.force:
		return manifest
	case c.base == nil && c.theirs[key] == "" && key != keyBranch && key != keyRevision:
		return user
	case c.base == nil, !c.mine.differs(c.base, key):
		return manifest
	case c.theirs.differs(c.base, key):
		return contested
	default:
		return user
	}
}

// pinWinner differs from winner where the manifest gave no pin: one that a snapshot has recorded since
// is no edit, and holds only while the manifest follows the same branch.
func (c comparison) pinWinner(followsAnother bool) side {
	isRecorded := c.base[keyPin] == "" && c.mine[keyPin] != c.theirs[keyPin]
	switch {
	case isRecorded && (followsAnother || c.theirs[keyPin] != ""):
		return manifest
	case isRecorded:
		return user
	}
	return c.winner(keyPin)
}

func (m *merger) update(name string, theirs values, base sums) error {
	mine, err := m.mine(name)
	if err != nil {
		return err
	}
	c := comparison{mine, theirs, base, m.request.Force}
	taken := map[string]bool{}
	for _, key := range importedKeys() {
		if !m.takesManifest(name, key, c, c.winner(key)) {
			continue
		}
		taken[key] = true
		if theirs[key] == "" {
			m.editor.Unset(meta.ComponentSection(name), key)
		} else if err := m.editor.SetAll(meta.ComponentSection(name), key, strings.Split(theirs[key], "\n")); err != nil {
			return err
		}
	}
	followsAnother := taken[keyBranch] || taken[keyRevision] || taken[keyURL] && !repourl.Same(mine[keyURL], theirs[keyURL])
	if m.holderHead(m.present[name].Path) == "" && m.takesManifest(name, keyPin, c, c.pinWinner(followsAnother)) {
		taken[keyPin] = true
		m.setPin(name, snapshot.Revision(theirs[keyPin]))
	}
	if len(taken) > 0 {
		m.result.Updated = append(m.result.Updated, name)
	}
	if (followsAnother || taken[keyPin]) && m.result.Pins[name] == "" {
		m.result.Retargeted = append(m.result.Retargeted, name)
	}
	return nil
}

// takesManifest reports whether the manifest's value is to be taken, and lists a contested one.
func (m *merger) takesManifest(name, key string, c comparison, winner side) bool {
	if winner == manifest && key == keyPath && m.holdsManifest(name) {
		m.keep(name, "it holds the manifest, and so does not move to "+c.theirs[key])
		return false
	}
	if winner == contested {
		show := func(v values) string { return cmp.Or(repourl.Mask(strings.ReplaceAll(v[key], "\n", ", ")), "none") }
		m.keep(name, fmt.Sprintf("your %s (%s) stays; the manifest now has %s", key, show(c.mine), show(c.theirs)))
	}
	return winner == manifest
}

// noteProject puts in the next record what the manifest gives [project], and returns that.
func (m *merger) noteProject() values {
	if len(m.request.WestCommands) == 0 {
		return nil
	}
	theirs := values{convert.SelfWestCommandsKey: meta.JoinList(m.request.WestCommands)}
	m.next[projectLine] = sumsOf(theirs)
	return theirs
}

func (m *merger) bringInProject() error {
	const key = convert.SelfWestCommandsKey
	project := meta.Section{Kind: "project"}
	c := comparison{mine: values{key: m.editor.Get(project, key)}, theirs: m.noteProject(), base: m.last[projectLine]}
	// What this manifest never gave is another's, or the user's.
	c.force = m.request.Force && c.base != nil
	switch {
	case !m.takesManifest("[project]", key, c, c.winner(key)):
		return nil
	case c.theirs[key] == "":
		m.editor.Unset(project, key)
		return nil
	}
	return m.editor.Set(project, key, c.theirs[key])
}

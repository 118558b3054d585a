package project

import (
	"bytes"
	"context"
	"errors"
	"fmt"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
	"github.com/scmproj/git-scmproj/meta"
)

// A Migration is the rewriting of a project in format v2.
type Migration struct {
	*engine.Result
	// Notes say what v2 cannot hold, and what changes for the user.
	Notes []string `json:"notes"`
}

// Migrate rewrites the root's project.cfg as v2, in the meta directory. It moves no tree.
func Migrate(ctx context.Context, w *engine.Writer, dryRun bool) (*Migration, error) {
	survey, err := w.Load(ctx, workspace.Selection{IgnorePins: true, Alt: "default"})
	if err != nil {
		return nil, err
	}
	old, err := w.ReadFile(ctx, survey.Root.ConfigPath)
	if err != nil {
		return nil, err
	}
	m := &Migration{Notes: []string{}}
	branches := branchCheck{byName: map[string]*workspace.Component{}}
	for _, c := range survey.Root.Components {
		branches.byName[c.Name] = c
	}
	v2, lost, err := meta.Migrate(w.FromCwd(survey.Root.ConfigPath), old, func(c meta.Component) bool { return branches.keeps(ctx, c) })
	if err != nil {
		return nil, err
	}
	for i := range lost {
		m.Notes = append(m.Notes, lost[i].Error())
	}
	m.Notes = append(m.Notes, branches.notes()...)
	files := map[string][]byte{meta.ConfigPath: v2}
	if !bytes.Equal(old, v2) {
		if err := m.migrateLocal(ctx, w.Workspace, survey.Root, files); err != nil {
			return nil, err
		}
	}
	if survey.Root.ConfigPath != meta.ConfigPath {
		m.Notes = append(m.Notes, w.FromCwd(survey.Root.ConfigPath)+" is no longer read, and can be deleted")
	}
	m.Result, err = w.Run(ctx, engine.Request{
		Selection: ignoringPins, FilesOnly: true, DryRun: dryRun, Files: files, SaveEdits: []string{meta.ConfigPath},
	})
	return m, err
}

// migrateLocal forgets the chosen alt, and names the overrides that worked only through templates.
func (m *Migration) migrateLocal(ctx context.Context, w *workspace.Workspace, was *workspace.Project, files map[string][]byte) error {
	editor, err := w.EditFile(ctx, meta.LocalPath)
	if err != nil {
		return err
	}
	section := meta.Section{Kind: "workspace"}
	if alt := editor.Get(section, "alt"); alt != "" {
		editor.Unset(section, "alt")
		files[meta.LocalPath] = editor.Bytes()
		if alt != "default" {
			m.Notes = append(m.Notes, fmt.Sprintf("this workspace no longer follows the alt %q, which its next checkout will show", alt))
		}
	}
	local, err := meta.ParseLocal(w.FromCwd(meta.LocalPath), editor.Bytes())
	if err != nil {
		return err
	}
	now, err := workspace.ParseProject(w.FromCwd(meta.ConfigPath), files[meta.ConfigPath], local)
	if err != nil {
		return err
	}
	for i, before := range was.Config.Components[:min(len(was.Config.Components), len(now.Components))] {
		after := now.Components[i]
		for _, s := range []struct{ key, before, after string }{{"url", before.URL, after.URL}, {"path", before.Path, after.Path}} {
			if s.before != s.after && before.Name == after.Name {
				m.Notes = append(m.Notes, fmt.Sprintf("your overrides no longer reach the %s of %s, as v2 has no templates\nto keep it: git scmproj override %s %s",
					s.key, before.Name, refusal.Word(before.Name), refusal.Word(s.key+"="+s.before)))
			}
		}
	}
	return nil
}

// A branchCheck tells the v1 branches that are real from those that only name a line of work. In v1
// the remote's default stands in for those; in v2 they would be an error.
type branchCheck struct {
	byName            map[string]*workspace.Component
	labels, unchecked []string
}

func (b *branchCheck) keeps(ctx context.Context, config meta.Component) bool {
	c := b.byName[config.Name]
	if config.VCS == meta.Bazaar {
		b.labels = append(b.labels, config.Name)
		return false
	}
	if c != nil && c.Repo != nil && c.Source.Branch == config.Branch {
		_, err := c.Repo.Tip(ctx, vcs.Source{URL: c.Source.URL, Branch: config.Branch})
		if errors.Is(err, vcs.ErrUnknownRevision) {
			b.labels = append(b.labels, config.Name)
			return false
		}
		if err == nil {
			return true
		}
	}
	b.unchecked = append(b.unchecked, config.Name)
	return true
}

func (b *branchCheck) notes() (notes []string) {
	if len(b.labels) > 0 {
		notes = append(notes, "no branch is written for "+refusal.List(b.labels)+": the name in BRANCHES is not a branch at the URL, whose default is followed as before")
	}
	if len(b.unchecked) > 0 {
		notes = append(notes, "in v2 a branch must exist, and those of "+refusal.List(b.unchecked)+" could not be checked here\n"+
			"where checkout says that there is no such branch, delete that branch line")
	}
	return notes
}

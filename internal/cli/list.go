package cli

import (
	"cmp"
	"context"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/cli/ui"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/workspace"
	"github.com/scmproj/git-scmproj/meta"
)

// listedComponent is a component in the JSON of list, and the start of one in that of status.
type listedComponent struct {
	Name     string              `json:"name"`
	Path     string              `json:"path"`
	Project  string              `json:"project"`
	URL      string              `json:"url"`
	VCS      meta.VCS            `json:"vcs"`
	Revision string              `json:"revision"`
	Source   workspace.Authority `json:"source"`
}

type listDocument struct {
	Root       string            `json:"root"`
	Components []listedComponent `json:"components"`
}

func newListCommand(inv *invocation) *cobra.Command {
	return &cobra.Command{
		Use:   "list",
		Short: "List the components and their settings",
		Long: `List the components and their settings, those of subprojects too. It reads only
the meta files. With --subset, it lists only that subset.`,
		Example: `  git scmproj list --json`,
		Args:    cobra.NoArgs,
		RunE:    func(cmd *cobra.Command, _ []string) error { return inv.list(cmd.Context()) },
	}
}

func (inv *invocation) list(ctx context.Context) error {
	w, survey, err := inv.app().Load(ctx)
	if err != nil {
		return err
	}
	document := listDocument{Root: w.Dir, Components: []listedComponent{}}
	for _, c := range survey.Components {
		if inv.lists(c) {
			document.Components = append(document.Components, listed(w, c))
		}
	}
	return show(inv, document, func() {
		if len(survey.Components) == 0 {
			inv.console.Note("There are no components yet. Next: git scmproj add URL")
		}
		inv.page(ctx, len(survey.Components) > 0, func() { inv.console.Table(inv.listRows(survey.Root, "")) })
	})
}

func (inv *invocation) lists(c *workspace.Component) bool { return len(inv.subsets) == 0 || !c.Skipped }

func listed(w *workspace.Workspace, c *workspace.Component) listedComponent {
	entry := listedComponent{Name: c.Name, Path: c.Path, URL: c.Source.URL, Revision: c.Wanted, Source: c.WantedBy}
	entry.Project = c.Project.Path
	if c.Repo != nil {
		entry.VCS = c.Repo.Kind()
	} else {
		entry.VCS = w.Systems.For(c.Config.VCS, c.Source.URL).Kind()
	}
	return entry
}

func (inv *invocation) listRows(project *workspace.Project, indent string) []ui.Row {
	var rows []ui.Row
	for _, c := range project.Components {
		if !inv.lists(c) {
			continue
		}
		rows = append(rows, ui.Row{
			{Text: indent + c.Name, Style: ui.Bold}, {Text: c.Path}, {Text: wantedText(c), Style: ui.Yellow},
			{Text: c.Source.URL, Style: ui.Dim}, {Text: settingsText(c)},
		})
		if c.Sub != nil {
			rows = append(rows, inv.listRows(c.Sub, indent+"  ")...)
		}
	}
	return rows
}

// wantedText is the revision that applies, and the file that gives it unless that is the snapshot.
func wantedText(c *workspace.Component) string {
	text := cmp.Or(vcs.Revision(c.Wanted).Short(), "tip of "+cmp.Or(c.Source.Branch, "its default branch"))
	switch c.WantedBy {
	case workspace.ByLocal:
		return text + " (local)"
	case workspace.ByConfig:
		if c.Project.Kind != workspace.MetaFiles {
			return text + " (" + c.Config.At.File + ")"
		}
		return text + " (project.cfg)"
	default:
		return text
	}
}

func settingsText(c *workspace.Component) string {
	config := c.Config
	var settings phrases
	settings.add(config.Resolved != "", "version "+config.Resolved)
	settings.add(config.Branch != "" && c.Wanted != "", "follows "+config.Branch)
	settings.add(config.VCS == meta.Bazaar, "bzr")
	settings.add(len(config.Subsets) > 0, "subsets "+strings.Join(config.Subsets, " "))
	settings.add(config.Depth > 0, "depth "+strconv.Itoa(config.Depth))
	settings.add(config.Filter != "", "filter "+config.Filter)
	settings.add(len(config.Sparse) > 0, "sparse "+strings.Join(config.Sparse, " "))
	settings.add(config.Optional, "optional")
	settings.add(config.Personal, "personal")
	settings.add(c.Skipped, "skipped")
	return settings.String()
}

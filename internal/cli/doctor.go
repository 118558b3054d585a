package cli

import (
	"cmp"
	"strings"

	"github.com/spf13/cobra"

	"github.com/scmproj/git-scmproj/internal/cli/ui"
	"github.com/scmproj/git-scmproj/internal/command/doctor"
	"github.com/scmproj/git-scmproj/internal/refusal"
)

type doctorDocument struct {
	Findings []doctor.Finding `json:"findings"`
}

func newDoctorCommand(inv *invocation) *cobra.Command {
	var fix bool
	cmd := &cobra.Command{
		Use:   "doctor [--fix]",
		Short: "Check the workspace and its tools, and repair what is safe",
		Long: `Check git and Breezy, lock files, the journal, the meta files, the merge
driver, markers, excludes, parked repositories and remotes. It exits with 1
while a problem remains; a warning does not count.

--fix removes unused locks, rolls back an interrupted command, and rewrites the
driver, markers and excludes. It gives a component whose history is in .repo or
.git/modules its own .git, and deactivates former submodules. It changes none
of your files and no pin.`,
		Example: `  git scmproj doctor
  git scmproj doctor --fix --offline`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			findings, err := inv.app().Doctor(cmd.Context(), fix)
			if err != nil {
				return err
			}
			return inv.reportFindings(findings, fix && inv.dryRun)
		},
	}
	cmd.Flags().BoolVar(&fix, "fix", false, "repair what is safe to repair")
	return cmd
}

// reportFindings fails while a problem remains.
func (inv *invocation) reportFindings(findings []doctor.Finding, wouldFix bool) error {
	problems, fixable := doctor.Count(findings, wouldFix)
	var rows []ui.Row
	for _, finding := range findings {
		if finding.Verdict != doctor.OK || !inv.console.Quiet {
			rows = append(rows, inv.findingRows(finding)...)
		}
	}
	return cmp.Or(show(inv, doctorDocument{findings}, func() {
		inv.console.Table(rows)
		if problems > 0 {
			inv.console.Say("")
			inv.console.Say("Found " + refusal.Count(problems, "problem") + ".")
		}
		if fixable > 0 && wouldFix {
			inv.console.Say("Would fix " + refusal.Count(fixable, "problem") + ".")
			inv.console.Tell("A dry run cannot tell whether each repair works.")
			inv.console.Note(dryRunNote)
		} else if fixable > 0 {
			inv.console.Say(inv.console.Place.Reword("To fix " + refusal.Count(fixable, "problem") + ": git scmproj doctor --fix"))
		}
	}), reportedIf(problems > 0))
}

func (inv *invocation) findingRows(finding doctor.Finding) []ui.Row {
	styles := map[doctor.Verdict]ui.Style{doctor.OK: ui.Green, doctor.Fixed: ui.Green, doctor.Warning: ui.Yellow, doctor.Problem: ui.Red}
	text := finding.Text
	if finding.Subject != "" && finding.Subject != "." {
		text = finding.Subject + ": " + text
	}
	if finding.Next != "" && !finding.Fixable {
		text += "\n" + inv.console.Place.Reword(finding.Next)
	}
	var rows []ui.Row
	for line := range strings.SplitSeq(text, "\n") {
		rows = append(rows, ui.Row{{}, {}, {Text: line}})
	}
	rows[0][0] = ui.Cell{Text: string(finding.Check), Style: ui.Bold}
	rows[0][1] = ui.Cell{Text: string(finding.Verdict), Style: styles[finding.Verdict]}
	return rows
}

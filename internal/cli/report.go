package cli

import (
	"cmp"
	"errors"

	"github.com/scmproj/git-scmproj/internal/cli/ui"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/workspace/engine"
)

const (
	dryRunNote  = "This was a dry run: nothing was changed."
	patchUntold = "A dry run cannot tell whether the test of a patch or a release passes, or a server accepts what is sent."
	pushUntold  = "A dry run sends nothing, so it cannot tell whether a hook or the server turns a push down."
)

// resultDocument is the JSON of a command that changes the workspace.
type resultDocument struct {
	*engine.Result
	// Refusals lists the components that could not move.
	Refusals []refusal.Reason `json:"refusals"`
}

// report prints what the engine did, and passes its error on. There may be both, under --keep-going.
// closing, if set, prints the last lines of a success.
func (inv *invocation) report(result *engine.Result, err error, closing func()) error {
	if result == nil {
		return inv.refuse(err)
	}
	return cmp.Or(err, show(inv, resultDocument{Result: result, Refusals: refusalsOf(err)}, func() {
		if inv.printResult(result); err == nil && closing != nil {
			closing()
		}
	}))
}

// refuse passes on the error of a command that changed nothing. If that names components, a program gets them as a document.
func (inv *invocation) refuse(err error) error {
	if err == nil {
		return nil
	}
	return inv.refuseWith(err, func() {})
}

// refuseWith is refuse, with more to say to a person.
func (inv *invocation) refuseWith(err error, text func()) error {
	if refusals := refusalsOf(err); inv.isForPerson() || len(refusals) > 0 {
		return cmp.Or(err, show(inv, resultDocument{engine.NewResult(inv.dryRun), refusals}, text))
	}
	return err
}

// noteInDryRun prints a remark on a dry run, such as what it cannot tell. It does so with --json too.
func (inv *invocation) noteInDryRun(sentence string) {
	if inv.dryRun {
		inv.console.Note(sentence)
	}
}

// done prints the closing line of a command that really changed something. It is text for a person.
func (inv *invocation) done(line string) {
	if !inv.dryRun {
		inv.console.Done(line)
	}
}

// verbCell says what a command did, or in a dry run would do.
func (inv *invocation) verbCell(did, do string) ui.Cell {
	return ui.Cell{Text: inv.did(did, "would "+do), Style: ui.Green}
}

// printChanges is printResult for a command whose changes are not the engine's.
func (inv *invocation) printChanges(rows []ui.Row) {
	inv.printRows(rows)
	inv.noteInDryRun(dryRunNote)
}

// refusalsOf returns the reasons that err lists, for a JSON document.
func refusalsOf(err error) []refusal.Reason {
	if refused, ok := errors.AsType[*refusal.Error](err); ok && len(refused.Reasons) > 0 {
		return refused.Reasons
	}
	return []refusal.Reason{}
}

// next prints the command to type next, if there is one.
func (inv *invocation) next(command string) {
	if command != "" {
		inv.done("Next: " + command)
	}
}

// printRows prints a table of what a command did. In a dry run that is its result, which --quiet keeps.
func (inv *invocation) printRows(rows []ui.Row) {
	if inv.dryRun || !inv.console.Quiet {
		inv.console.Table(rows)
	}
}

// did picks the words for what happened, or for what would.
func (inv *invocation) did(done, wouldDo string) string {
	if inv.dryRun {
		return wouldDo
	}
	return done
}

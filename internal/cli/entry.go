package cli

import (
	"os"
	"path/filepath"

	"github.com/scmproj/git-scmproj/internal/app"
	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

// app returns the entry to the commands, with warnings and progress going to the console.
func (inv *invocation) app() *app.App {
	if inv.entry == nil {
		options := inv.options()
		options.Program, options.Warn, options.Note, options.Events = programWord(), inv.console.Warn, inv.console.Note, inv.progress()
		// What a setup step prints is no result of ours.
		_, messages := inv.console.Unmasked()
		options.SetupStreams = app.Streams{Out: messages, Err: messages}
		if inv.canAsk() {
			options.Choose, options.SetupStreams.In = inv.askAboutConflict, inv.console.In
		}
		inv.entry = app.New(options)
		inv.closers = append(inv.closers, inv.entry.Close)
	}
	return inv.entry
}

// options are the flags that work everywhere.
func (inv *invocation) options() app.Options {
	return app.Options{Dir: inv.dir, Top: inv.top, Selection: inv.selection(), Jobs: inv.jobs, Offline: inv.offline, DryRun: inv.dryRun, Runner: inv.runner}
}

func (inv *invocation) selection() workspace.Selection {
	return workspace.Selection{Subsets: inv.subsets, Alt: inv.alt}
}

// programWord names this program by its path only if git could not find it otherwise.
func programWord() string {
	if name := app.ProgramOnPath(); name != "" {
		return name
	}
	self, err := os.Executable()
	if err != nil {
		self = os.Args[0]
	}
	return refusal.Word(filepath.ToSlash(self))
}

// editorStreams keeps an editor off the standard output if that is for JSON.
func (inv *invocation) editorStreams() *app.Streams {
	out, errOut := inv.console.Unmasked()
	if inv.json {
		out = errOut
	}
	return &app.Streams{In: inv.console.In, Out: out, Err: errOut}
}

// Package scmproj works on a project of many repositories from Go. [Open] or [Clone] a [Workspace], call
// the methods that are named like the commands of git-scmproj, and Close it.
//
// Each call does what its command does: it takes the same lock, rolls back what a killed command left,
// and can be undone by [Workspace.Undo] or by "git scmproj undo". A call that cannot go ahead because
// of some components returns a [*RefusalError]. If a context ends, the call stops and rolls back the
// step that it was in. As with the commands, what Commit committed, Publish pushed or Clone cloned stays.
//
// It needs the git program, and brz for Bazaar components. It prints nothing and never prompts. The merge
// driver is registered in a project only if git-scmproj is on the PATH.
package scmproj

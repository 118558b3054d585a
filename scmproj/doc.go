// Package scmproj works on a project of many repositories from Go, as the git-scmproj command does:
// Open a workspace, then ask for its Status, Checkout its components, or Snapshot them.
//
// It needs the git program, and brz for Bazaar components. It prints nothing and never prompts.
package scmproj

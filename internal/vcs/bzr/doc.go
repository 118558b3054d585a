// Package bzr is Bazaar behind the interfaces of package vcs.
//
// What a checkout with nothing to do needs is read straight from the files in .bzr. All else is a
// request to a worker: a running brz that has loaded the Python package in worker/. A few workers
// serve a whole command, so Breezy's start-up is paid once and not for each question. The directory
// plugin/ holds the plugin that users install for `brz merge`.
//
// Beside Breezy's own files, the package keeps files named scmproj-* in a tree's .bzr.
package bzr

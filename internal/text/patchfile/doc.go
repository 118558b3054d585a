// Package patchfile reads and writes the files of git format-patch. It does not leave that to git am, whose reading
// depends on settings and on git's version: a patch has to give the same commit on every machine.
package patchfile

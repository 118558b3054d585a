// Package meta reads and edits the files of a project's meta directory: project.cfg, in format v1 or
// v2, and local. Both formats load into one model, a Project, which is safe to act on even when the
// file is a stranger's. The package works on bytes and knows nothing of repositories.
package meta

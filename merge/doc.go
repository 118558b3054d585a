// Package merge does the three-way merge of a project's snapshot and of its project.cfg.
// THIS is the side merged into, which git calls "ours", and OTHER the side merged in.
// The package works on bytes and knows nothing of repositories.
package merge

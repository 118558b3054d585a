// Package lostpins remembers the pins that a merge of snapshots gave up, so that commands can mention
// each until it is brought in or dismissed. It touches one file, in the project's control directory.
package lostpins

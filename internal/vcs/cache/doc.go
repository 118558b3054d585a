// Package cache keeps, for each URL, the packs and refs that were downloaded from it. It touches
// only the cache's directory and those it is asked to link into, and starts no process.
//
// An entry is a set of packs that never change and a manifest that lists them with their checksums.
// The manifest is replaced in one step, so readers and writers need no lock: when two write at
// once, one's download is not remembered, and nothing else is lost. git never runs in an entry.
package cache

// Package reimport brings a manifest's entries into a project's meta files, for the first time or
// again. It is a three-way merge by component and key: the project's [import "FILE"] section holds a
// checksum of each value that the manifest gave last time, which tells the user's edits from the
// manifest's. The user's own choices go into the local file in the same way. It works on bytes and
// touches no disk.
package reimport

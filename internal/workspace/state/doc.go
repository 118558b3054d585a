// Package state reads and writes what the tool keeps for itself: the state directory of a workspace,
// with its lock, inventory and parked trees, and the baseline in each component's repository. Nothing
// that it stores holds the workspace's own path.
package state

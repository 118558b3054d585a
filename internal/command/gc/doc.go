// Package gc frees the disk that a workspace's state directory takes: old operations, and parked
// trees that hold no work. It is the only code that deletes a component's tree, and it keeps any
// tree about which it is not sure.
package gc

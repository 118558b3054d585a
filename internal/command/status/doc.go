// Package status finds out how the components stand, and which command would do the most for them.
// It only reads, and uses no network.
package status

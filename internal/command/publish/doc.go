// Package publish asks the remotes whether they have the pins, and pushes those that they lack, innermost
// first. It fetches and pushes, and changes no working tree.
package publish

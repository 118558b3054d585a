// Package publish asks the remotes whether they have the pins, and pushes those that they lack, innermost
// first. It fetches and pushes, and moves a tree only to give its commits the Change-Id that Gerrit needs.
package publish

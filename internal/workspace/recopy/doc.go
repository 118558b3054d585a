// Package recopy copies the user's commits with other pins or messages. The copies have the same authors, dates
// and other files. It moves no branch and no tree.
package recopy

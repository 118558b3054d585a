// Package parallel runs one function over many items, a few at a time.
package parallel

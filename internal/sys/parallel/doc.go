// Package parallel runs one function over many items, a few at a time, and does shared work only once.
package parallel

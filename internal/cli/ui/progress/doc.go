// Package progress shows long work as it goes: on a terminal, a line for each running component and
// a total; elsewhere, a plain line now and then. Work that ends quickly shows nothing.
package progress

// Package proc is the one place that starts processes. It cleans their environment, shows them
// under -v, ends them with their context, and lends them the terminal one at a time.
package proc

// Bench times git-scmproj beside git submodule, vcstool and west on one generated workspace, checks
// that all reach the same commits, and prints Markdown tables of medians and ratios. It builds the
// binary from this checkout, works as a private user in a temporary directory, and uses no network
// but loopback.
//
//	go run ./internal/dev/bench -h
package main

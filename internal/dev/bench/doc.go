// Bench times git-scmproj beside git submodule, vcstool, repo and west, on many small components and
// on a few with long histories. It checks every result, and prints Markdown tables of medians and
// ratios, and then which targets are met. It builds the binary from this checkout, works as a private
// user in a temporary directory, and uses no network but loopback.
//
//	go run ./internal/dev/bench -h
package main

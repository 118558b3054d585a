// Package doctest holds the tests of the README and the docs: their terminal sessions run, their
// picture is real output, and their links lead somewhere. "go test ./internal/dev/doctest -update" writes
// what the commands print now into the pages.
package doctest

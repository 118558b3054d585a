// Package contract holds the tests of the two compatibility promises: what programs and scripts use
// keeps working, and what users stored keeps opening. Its testdata is the record of each release.
// "go test ./internal/dev/contract -update" adds what is new to the record, and fails if anything recorded is gone.
package contract

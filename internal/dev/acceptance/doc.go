// Package acceptance holds the long tests of the promises in docs/reference/safety.md. They see only the real
// binary, and the files and repositories that it leaves. docs/testing.md says how to run them in full.
package acceptance

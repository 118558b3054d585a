// Package gerrit makes an upstream answer pushes as Gerrit's documentation describes. Real git does the transfer, and
// hands each push to a proc-receive hook, which is the test binary. Unlike in Gerrit, each repository numbers its own changes.
package gerrit

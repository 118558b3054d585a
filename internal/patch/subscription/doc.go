// Package subscription reads and edits the [subscription "COMPONENT"] sections of a local file. It
// touches no disk.
package subscription

// Package subscription reads and edits the [subscription "COMPONENT"] sections of a local file, as
// bytes. It writes only the subscription of a library's own clone, which is a file in its git directory.
package subscription

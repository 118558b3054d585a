// Package formats tells the manifest formats apart, and reads and writes any of them.
package formats

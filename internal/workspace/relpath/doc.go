// Package relpath works on the paths inside a workspace. They are clean and have slashes, and a root
// is ".". It touches no file.
package relpath

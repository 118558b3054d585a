// Package manifest says what a file that asks for versions means, whatever its kind. Each package
// below it reads and edits one kind. All of them work on bytes, and touch no file or repository.
package manifest

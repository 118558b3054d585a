// Dist builds what is published: for each platform an archive with the static binary, the
// man pages, the completions and the docs; for Linux a .deb as well; and a file of checksums.
//
//	go run ./internal/dev/dist [-o DIR] [OS/ARCH...]
package main

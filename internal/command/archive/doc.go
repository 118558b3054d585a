// Package archive writes all that a revision of the root stands for into one file. The bytes follow from the commits
// alone, so it reads stored objects and leaves nothing to git's settings. It downloads, and changes no tree.
package archive

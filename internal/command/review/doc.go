// Package review shows a workspace as if it were one repository: the code and the commits behind the
// pins of two root revisions, and the lines that match a pattern. It changes no tree, and downloads
// only the pinned commits that are not here.
package review

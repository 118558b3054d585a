// Package tag makes, lists and deletes the tags of a workspace, and names a workspace after them. It changes only
// refs below refs/tags, and downloads nothing but a pin that is to be tagged.
package tag

// Package convert is the one model that other tools' manifests are read into and written from:
// components with their pins, and the list of what had no counterpart. Each format is a package
// below this one. It reads manifests from disk, and knows nothing of repositories.
package convert

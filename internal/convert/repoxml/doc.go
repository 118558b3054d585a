// Package repoxml reads and writes the XML manifests of Android's repo tool.
package repoxml

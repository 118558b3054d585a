// Package version orders version numbers as PEP 386 does, and reads the constraints that manifests
// put on them. It touches no file and no repository.
package version

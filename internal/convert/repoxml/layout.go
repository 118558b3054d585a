package repoxml

import "path"

// FileName is what repo calls a manifest unless told otherwise.
const FileName = "default.xml"

// Where a workspace of repo keeps things, from its top directory.
const (
	ClientDir = ".repo"
	// ClientManifest names the manifest that the workspace follows.
	ClientManifest = ClientDir + "/manifest.xml"
	// ManifestsDir is the clone of the manifests' repository, and ConfigPath holds what "repo init" was given.
	ManifestsDir = ClientDir + "/manifests"
	ConfigPath   = ClientDir + "/manifests.git/config"
)

// SubmanifestDir returns where repo keeps what belongs to the submanifest at a path.
func SubmanifestDir(place string) string { return path.Join(ClientDir, "submanifests", place) }

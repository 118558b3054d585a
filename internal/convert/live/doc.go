// Package live reads the projects of git submodule, west, repo and vcstool as they are, each time that a command
// needs them. It gives the workspace their components and pins, and says how a pin is changed. It may fetch the
// repositories that a manifest imports from, and writes only the settings of a new clone.
package live

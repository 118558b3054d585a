// Package projectcfg reads project.cfg as a manifest: each component with a version is a requirement.
package projectcfg

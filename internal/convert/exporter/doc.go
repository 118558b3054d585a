// Package exporter is the command export: it writes a workspace as another tool's manifest, or has the
// engine turn its components into submodules.
package exporter

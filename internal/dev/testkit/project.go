package testkit

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// The meta files, from a project's root.
const (
	ConfigFile   = ".bzrmeta/scmproj/project.cfg"
	SnapshotFile = ".bzrmeta/scmproj/snapshot"
	LocalFile    = ".bzrmeta/scmproj/local"
)

// A Component is an entry for ProjectFiles.
type Component struct {
	Name string
	// Path is libs/NAME unless set.
	Path string
	// URL is ../NAME.git unless set: the upstream of that name, beside the project's own.
	URL string
	// Pin is left out of the snapshot if empty.
	Pin string
	// Settings are further lines, such as "depth = 1".
	Settings []string
}

// ProjectFiles returns the project.cfg and snapshot that list the components.
func ProjectFiles(components ...Component) Files {
	var config, snapshot strings.Builder
	for _, c := range components {
		fmt.Fprintf(&config, "\n[component \"%s\"]\npath = %s\nurl = %s\n",
			c.Name, cmp.Or(c.Path, "libs/"+c.Name), cmp.Or(c.URL, "../"+c.Name+".git"))
		for _, line := range c.Settings {
			config.WriteString(line + "\n")
		}
	}
	for _, c := range slices.SortedFunc(slices.Values(components), func(a, b Component) int { return cmp.Compare(a.Name, b.Name) }) {
		if c.Pin != "" {
			fmt.Fprintf(&snapshot, "%s = %s\n", c.Name, c.Pin)
		}
	}
	return Files{ConfigFile: "[project]\n" + config.String(), SnapshotFile: snapshot.String()}
}

// Project adds a commit to the upstream of that name, after which it lists just those components.
func (s *Sandbox) Project(name string, components ...Component) *Upstream {
	s.t.Helper()
	upstream := s.Upstream(name)
	upstream.Import(Commit{Message: "Describe " + name, Files: ProjectFiles(components...)})
	return upstream
}

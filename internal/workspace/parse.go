package workspace

import (
	"github.com/scmproj/git-scmproj/meta"
)

// ParseProject returns the meaning of a project.cfg under local, which may be nil.
func ParseProject(file string, data []byte, local *meta.Local) (*meta.Project, error) {
	config, err := meta.ParseConfig(file, data)
	if err != nil {
		return nil, err
	}
	return config.Project(local, "")
}

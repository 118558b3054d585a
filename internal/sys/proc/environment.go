package proc

import (
	"os"
	"slices"
	"strings"
)

// ActiveVariable is set for every process that we start, so that a hook can tell that one of our
// commands is at work.
const ActiveVariable = "SCMPROJ_ACTIVE"

// repositoryVariables tie git to one repository. git sets them for hooks and aliases, and they
// would send a component's git to the root's repository.
var repositoryVariables = []string{
	"GIT_ALTERNATE_OBJECT_DIRECTORIES", "GIT_COMMON_DIR", "GIT_CONFIG", "GIT_DIR", "GIT_GRAFT_FILE",
	"GIT_IMPLICIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_INTERNAL_SUPER_PREFIX", "GIT_NAMESPACE",
	"GIT_NO_REPLACE_OBJECTS", "GIT_OBJECT_DIRECTORY", "GIT_PREFIX", "GIT_QUARANTINE_PATH",
	"GIT_REPLACE_REF_BASE", "GIT_SHALLOW_FILE", "GIT_WORK_TREE",
	"GIT_GLOB_PATHSPECS", "GIT_ICASE_PATHSPECS", "GIT_LITERAL_PATHSPECS", "GIT_NOGLOB_PATHSPECS",
}

func environment(dir string, extra []string) []string {
	env := slices.DeleteFunc(os.Environ(), func(entry string) bool {
		name, _, _ := strings.Cut(entry, "=")
		return slices.Contains(repositoryVariables, name)
	})
	env = append(env, ActiveVariable+"=1")
	if dir != "" {
		env = append(env, "PWD="+dir)
	}
	return append(env, extra...)
}

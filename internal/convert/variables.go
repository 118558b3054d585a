package convert

import (
	"maps"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/meta"
)

// The variables that keep the files of west's extension commands: a component's, and in [project] those of the
// manifest's own repository. They differ because each component inherits the variables of [project].
const (
	WestCommandsKey     = "west-commands"
	SelfWestCommandsKey = "self-west-commands"
)

// ReviewKeys are the variables that keep what repo says of Gerrit.
func ReviewKeys() []string {
	return []string{meta.ReviewKey, meta.ReviewProjectKey, meta.DestBranchKey}
}

// SetVariable gives the entry a variable, unless the value is empty.
func (e *Entry) SetVariable(key, value string) {
	if value == "" {
		return
	}
	// Components may share their variables.
	variables := map[string]string{}
	maps.Copy(variables, e.Variables)
	variables[key] = value
	e.Variables = variables
}

// WestCommands returns the files that one of those two variables lists.
func WestCommands(variables map[string]string, key string) []string {
	for name, value := range variables {
		if strings.EqualFold(name, key) {
			return meta.SplitList(value)
		}
	}
	return nil
}

// AddWestCommands adds to the entry's files of extension commands those that it lacks.
func (e *Entry) AddWestCommands(files ...string) {
	if len(files) > 0 {
		e.SetVariable(WestCommandsKey, meta.JoinList(Union(WestCommands(e.Variables, WestCommandsKey), files)))
	}
}

// Union appends to list the items that it lacks.
func Union(list, items []string) []string {
	for _, item := range items {
		if !slices.Contains(list, item) {
			list = append(list, item)
		}
	}
	return list
}

func hasUserVariables(c meta.Component) bool {
	known := append(ReviewKeys(), meta.CarryPatchesKey, meta.SelfReviewKey, WestCommandsKey, SelfWestCommandsKey)
	for name := range c.Variables {
		if !slices.Contains(known, strings.ToLower(name)) {
			return true
		}
	}
	return false
}

package convert

import (
	"maps"

	"github.com/scmproj/git-scmproj/meta"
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

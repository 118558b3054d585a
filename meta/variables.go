package meta

import (
	"strings"

	"github.com/scmproj/git-scmproj/internal/text/vet"
)

// variable looks a key up in any letter case.
func variable(variables map[string]string, key string) string {
	for name, value := range variables {
		if strings.EqualFold(name, key) {
			return value
		}
	}
	return ""
}

// ResolvedBranchKey is the variable in which the solver notes the branch that it took a version from.
const ResolvedBranchKey = "resolved-branch"

// ResolvedBranch returns the branch that Resolved is on. It is "" for the default one, and for what can be no branch.
func (c *Component) ResolvedBranch() string {
	if branch := c.Variables[ResolvedBranchKey]; c.Resolved != "" && vet.Argument(ResolvedBranchKey, branch) == nil {
		return branch
	}
	return ""
}

// The variables that give a component further remotes. They stay variables, which "run" can use.
const (
	PushURLKey     = "push-url"
	UpstreamURLKey = "upstream-url"
	// NoPushes, as the value of PushURLKey, forbids pushes.
	NoPushes = "none"
)

// PushURL returns where pushes go in place of URL: "", NoPushes or a URL that may be relative.
func (c *Component) PushURL() string { return variable(c.Variables, PushURLKey) }

// UpstreamURL returns the repository that URL is a fork of, or "". It may be relative.
func (c *Component) UpstreamURL() string { return variable(c.Variables, UpstreamURLKey) }

// CarryPatchesKey names the directory of the patch files that a component gets on top of its pin. It stays a variable,
// which "run" can use.
const CarryPatchesKey = "carry-patches"

// CarryPatches returns that directory, from the project, as the file gives it. It is "" for a component with none.
func (c *Component) CarryPatches() string {
	if dir := variable(c.Variables, CarryPatchesKey); !strings.EqualFold(dir, "none") {
		return dir
	}
	return ""
}

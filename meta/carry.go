package meta

import "strings"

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

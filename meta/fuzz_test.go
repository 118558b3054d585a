package meta_test

import (
	"errors"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/meta"
)

// FuzzParse reads a project.cfg by itself, and under a local file.
func FuzzParse(f *testing.F) {
	for _, config := range []string{shopV2, shopV1} {
		f.Add(config, "[member]\nproject = ../..\nname = engine\n[workspace]\nsubsets = a, b\nalt = next\n")
		f.Add(config, "[component \"engine\"]\nBRANCH_URL = {host}/{BRANCH}\nbranch = b\nlink =\nskip = true\n[component \"mine\"]\nurl = u\n")
	}
	f.Add("[PROJECT]\nCOMPONENTS = ,\n", "")
	f.Add("\ufeff[component 'a']\r\nurl=\"\"\"u\"\"\" ;x\r\n", "")
	f.Fuzz(func(t *testing.T, config, local string) {
		if project, err := load(config, local, ""); expectSafe(t, project, err) {
			expectEqual(t, string(mustEdit(t, "local", local).Bytes()), local)
		}
		project, err := load(config, "", "")
		if !expectSafe(t, project, err) {
			return
		}
		for _, alt := range project.Alts {
			chosen, err := load(config, "", alt)
			expectSafe(t, chosen, err)
		}
		expectMigrationKeepsTheComponents(t, config, project)
		editor := mustEdit(t, "project.cfg", config)
		expectEqual(t, string(editor.Bytes()), config)
		if editor.AddComponent(meta.Component{Name: "added by the test", Path: "added/by/the/test", URL: "u"}) == nil {
			// In v1 the new component may be the first to inherit a default that is refused.
			if grown, err := load(string(editor.Bytes()), "", ""); expectSafe(t, grown, err) {
				expectEqual(t, describe(grown)[:len(grown.Components)-1], append([]string{}, describe(project)...))
			}
		}
	})
}

func expectMigrationKeepsTheComponents(t *testing.T, config string, project *meta.Project) {
	t.Helper()
	v2, _, err := meta.Migrate("project.cfg", []byte(config), nil)
	if err != nil {
		expectProblem(t, err, "project.cfg")
		return
	}
	migrated := mustLoad(t, string(v2), "", "")
	for i, c := range project.Components {
		m := migrated.Components[i]
		expectEqual(t, []string{m.Name, m.Path, m.URL, m.Branch, m.Revision, m.Description}, []string{c.Name, c.Path, c.URL, c.Branch, c.Revision, c.Description})
	}
}

// expectSafe holds the result to be a Problem that names a line, or a project that is safe to act on.
func expectSafe(t *testing.T, project *meta.Project, err error) (loaded bool) {
	t.Helper()
	if err != nil {
		if problem, _ := errors.AsType[*meta.Problem](err); problem == nil || problem.At.Line < 1 || strings.ContainsAny(err.Error(), "\x1b\r") {
			t.Fatalf("a poor error: %q", err)
		}
		return false
	}
	for _, c := range project.Components {
		isOption := slices.ContainsFunc([]string{c.Name, c.URL, c.Branch, c.Revision}, func(s string) bool { return strings.HasPrefix(s, "-") })
		if isOption || !filepath.IsLocal(c.Path) || c.Path == "." || strings.Contains("/"+strings.ToLower(c.Path)+"/", "/.git/") {
			t.Fatalf("an unsafe component: %+v", c)
		}
	}
	return true
}

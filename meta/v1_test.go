package meta_test

import (
	"fmt"
	"testing"

	"github.com/scmproj/git-scmproj/meta"
)

const shopV1 = `# The shop.
[PROJECT]
NAME = shop
VCS = git                      ## bzr when absent
COMPONENTS = root, engine, manual, net
DESCRIPTION = '''Two
lines'''
host = https://example.com

[COMPONENTS]                   ## defaults for each component
RELPATH = libs/{COMPONENT}
BRANCH_URL = {host}/shop/{COMPONENT}
BRANCHES = trunk

[ALTS]
next = engine:next

[SUBSETS]
docs = manual
core = engine net manual

[component "root"]
RELPATH = .

# The heart of it.
[component "engine"]
BRANCHES = trunk next
DESCRIPTION = """a ; b # c"""
    [[next]]
    BRANCH_URL = https://example.com/labs/{RELPATH}/{BRANCH}
    REVISION = v2.0-rc1

[subproject "manual"]
RELPATH = "docs/manual"#why
REVISION =
VCS = bzr# still
FORMAT = 2a

[component "retired"]
`

// describe gives a line for each component: name, path, URL, branch, revision, system and subsets.
func describe(project *meta.Project) []string {
	var lines []string
	for _, c := range project.Components {
		lines = append(lines, fmt.Sprintf("%s %s %s %s@%s %s %v", c.Name, c.Path, c.URL, c.Branch, c.Revision, c.VCS, c.Subsets))
	}
	return lines
}

func TestFormatV1(t *testing.T) {
	project := mustLoad(t, shopV1, "", "")
	expectEqual(t, describe(project), []string{
		"engine libs/engine https://example.com/shop/engine trunk@ git [core]",
		"manual docs/manual https://example.com/shop/manual trunk@ bzr [docs core]",
		"net libs/net https://example.com/shop/net trunk@ git [core]",
	})
	engine, manual := project.Components[0], project.Components[1]
	expectEqual(t, []string{project.Name, project.Description, engine.Description, manual.Description, manual.Format},
		[]string{"shop", "Two\nlines", "a ; b # c", "", "2a"})
	expectEqual(t, engine.Variables, map[string]string{"host": "https://example.com"})
	expectEqual(t, engine.BranchOptional, true)
	expectEqual(t, project.Alts, []string{"next"})
	expectEqual(t, len(project.Warnings), 0)
}

func TestAlts(t *testing.T) {
	const (
		chosen = "[workspace]\nalt = next\n"
		next   = "engine libs/engine https://example.com/labs/libs/engine/next next@v2.0-rc1 git [core]"
	)
	expectEqual(t, describe(mustLoad(t, shopV1, "", "next"))[0], next)
	expectEqual(t, describe(mustLoad(t, shopV1, chosen, ""))[0], next)
	expectEqual(t, mustLoad(t, shopV1, chosen, "default").Components[0].Branch, "trunk")
	_, err := load(shopV1, "", "nxet")
	expectProblem(t, err, "project.cfg: the project has no alt \"nxet\"\ndid you mean \"next\"?")
	_, err = load(shopV2, chosen, "")
	expectProblem(t, err, `local:2: the project has no alt "next"`)
}

func TestWhatMakesAFileV1(t *testing.T) {
	for config, want := range map[string]int{
		"": 2, "[PROJECT]\nNAME = x\n": 2, "[component \"a\"]\nURL = u\nREVISION = 1\n": 2, "[project]\nformat = 2\n[SUBSETS]\n": 2,
		"[ALTS]\n": 1, "[component \"a\"]\n[[b]]\n": 1, "[component \"a\"]\nRELPATH = a\n": 1, "[project]\nformat = 1\n": 1,
		"[PROJECT]\nFORMAT = 2a\n": 1,
	} {
		if parsed, err := meta.ParseConfig("project.cfg", []byte(config)); err != nil || parsed.Format() != want {
			t.Errorf("%q is not read as v%d: %v", config, want, err)
		}
	}
}

func TestBadV1Input(t *testing.T) {
	const a = "[component \"a\"]\n"
	for config, want := range map[string]string{
		a + "BRANCH_URL = {hots}/a\nhost = x\n":              "project.cfg:2: the variable {hots} has no value for the component \"a\"\ndid you mean \"host\"?",
		a + "BRANCH_URL = {x}\nx = {y}\ny = {x}\n":           `project.cfg:3: the variables are circular or nested too deeply: "BRANCH_URL -> x -> y -> x"`,
		a + "BRANCH_URL = u\nRELPATH = a/{RELPATH}\n":        "project.cfg:3: the variables are circular",
		a + "BRANCH_URL = {BRANCH}\n":                        "project.cfg:2: {BRANCH} is used",
		a + "RELPATH = a\nurl = u\n":                         "project.cfg:3: this file is in format v1, but url is a key of format v2",
		a + "RELPATH = a\nbranch_url = u\n":                  `project.cfg:3: "branch_url" is a variable: the keys of format v1 are in upper case`,
		a + "RELPATH = a\n":                                  `project.cfg:1: the component "a" has no BRANCH_URL`,
		a + "BRANCH_URL = u\nRELPATH = {up}/x\nup = ..\n":    `project.cfg:3: the path "../x" leaves the project`,
		a + "BRANCH_URL = {e}::x\ne = ext\n":                 "project.cfg:2: the URL",
		a + "[[b]]\n[[b]]\n":                                 "project.cfg:3: [[b]] is given twice: here and on line 2",
		"[PROJECT]\n[[b]]\n":                                 "project.cfg:2: the branch section [[b]] is not inside a component",
		"[PROJECT]\nCOMPONENTS = a a\n":                      `project.cfg:2: COMPONENTS lists "a" twice`,
		"[PROJECT]\nCOMPONENTS=a b\nBRANCH_URL=u\nRELPATH=x": `project.cfg:4: the path "x" is already taken`,
	} {
		_, err := load(config, "", "")
		expectProblem(t, err, want)
	}
}

func TestV1WarnsOfMisspeltKeysAndNames(t *testing.T) {
	project := mustLoad(t, "[SUBSETS]\ns = engin\n[component \"engine\"]\nBRANCH_URL = u\nREVISON = 1\nrevison = mine\nrelpath = x\n", "", "")
	if len(project.Warnings) != 3 {
		t.Fatalf("warnings: %v", project.Warnings)
	}
	expectProblem(t, &project.Warnings[0], "project.cfg:5: \"REVISON\" is not a known key")
	expectProblem(t, &project.Warnings[1], `did you mean "RELPATH"?`)
	expectProblem(t, &project.Warnings[2], "project.cfg:2: the project has no component \"engin\"\ndid you mean \"engine\"?")
}

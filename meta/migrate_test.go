package meta_test

import (
	"testing"

	"github.com/scmproj/git-scmproj/meta"
)

func TestMigrate(t *testing.T) {
	v2, lost, err := meta.Migrate("project.cfg", []byte(shopV1+"[component \"net\"]\ndepth = deep\nowner = tools\n# The end.\n"),
		func(c meta.Component) bool { return c.Name != "net" })
	if err != nil {
		t.Fatal(err)
	}
	expectEqual(t, string(v2), `# The shop.
# VCS: bzr when absent
# [COMPONENTS]: defaults for each component
[project]
name = shop
description = """Two
lines"""
host = https://example.com

# The heart of it.
[component "engine"]
path = libs/engine
url = https://example.com/shop/engine
branch = trunk
subsets = core
description = "a ; b # c"

# RELPATH: why
# VCS: still
[component "manual"]
path = docs/manual
url = https://example.com/shop/manual
vcs = bzr
format = 2a
branch = trunk
subsets = docs core

[component "net"]
path = libs/net
url = https://example.com/shop/net
subsets = core
owner = tools
# The end.
`)
	var causes []string
	for _, problem := range lost {
		causes = append(causes, problem.At.String()+": "+problem.Cause)
	}
	expectEqual(t, causes, []string{
		`project.cfg:16: the alt "next" is left out: format v2 has no alts`,
		`project.cfg:22: [component "root"] is left out: it describes the root itself`,
		`project.cfg:26: "engine" keeps only its first branch, and not "next"`,
		`project.cfg:39: [component "retired"] is left out: COMPONENTS does not list it`,
		`project.cfg:40: the variable "depth" of "net" is left out: in format v2 it cannot have that name`,
	})

	again, lost, err := meta.Migrate("project.cfg", v2, nil)
	if string(again) != string(v2) || len(lost) > 0 || err != nil {
		t.Errorf("a v2 file was changed: %v, %v\n%s", lost, err, again)
	}
}

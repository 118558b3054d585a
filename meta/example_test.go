package meta_test

import (
	"fmt"
	"log"

	"github.com/scmproj/git-scmproj/meta"
)

func ExampleConfig_Project() {
	config, err := meta.ParseConfig("project.cfg", []byte(`
[component "engine"]
path = libs/engine
url = https://example.com/shop/engine.git

[component "manual"]
url = ../manual.git
branch = stable
`))
	if err != nil {
		log.Fatal(err)
	}
	local, err := meta.ParseLocal("local", []byte(`
[component "engine"]
url = git@example.com:me/engine.git
`))
	if err != nil {
		log.Fatal(err)
	}
	project, err := config.Project(local, "")
	if err != nil {
		log.Fatal(err)
	}
	for _, c := range project.Components {
		fmt.Println(c.Path, c.URL, "from", c.URLAt)
	}
	// Output:
	// libs/engine git@example.com:me/engine.git from local:3
	// manual ../manual.git from project.cfg:7
}

func ExampleParseConfig_formatV1() {
	config, err := meta.ParseConfig("project.cfg", []byte(`
[COMPONENTS]
RELPATH = libs/{COMPONENT}
BRANCH_URL = https://example.com/{COMPONENT}/{BRANCH}
BRANCHES = trunk next

[ALTS]
labs = engine:next

[component "engine"]
`))
	if err != nil {
		log.Fatal(err)
	}
	project, err := config.Project(nil, "labs")
	if err != nil {
		log.Fatal(err)
	}
	c := project.Components[0]
	fmt.Println(c.Path, c.URL, c.VCS)
	// Output: libs/engine https://example.com/engine/next bzr
}

func ExampleProblem() {
	_, err := meta.ParseConfig("project.cfg", []byte("[project]\nmerge-policy = strikt\n"))
	fmt.Println(err)
	// Output:
	// project.cfg:2: merge-policy cannot be "strikt"
	// did you mean "strict"?
}

func ExampleEditor() {
	editor, err := meta.Edit("project.cfg", []byte(`# The shop.
[component "engine"]
url  = ../engine.git
path = engine   # moves soon
`))
	if err != nil {
		log.Fatal(err)
	}
	if err := editor.Set(meta.Section{Kind: "component", Name: "engine"}, "path", "libs/engine"); err != nil {
		log.Fatal(err)
	}
	if err := editor.AddComponent(meta.Component{Name: "manual", URL: "../manual.git", Description: "Issue #1"}); err != nil {
		log.Fatal(err)
	}
	fmt.Print(string(editor.Bytes()))
	// Output:
	// # The shop.
	// [component "engine"]
	// url  = ../engine.git
	// path = libs/engine   # moves soon
	//
	// [component "manual"]
	// url = ../manual.git
	// description = "Issue #1"
}

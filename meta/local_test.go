package meta_test

import (
	"testing"

	"github.com/scmproj/git-scmproj/meta"
)

func TestMarkerAndWorkspace(t *testing.T) {
	local, err := meta.ParseLocal("local", []byte("[member]\nproject = ../..\nname = engine\n[Workspace]\nSubsets = core docs\nalt = next\n"))
	if err != nil {
		t.Fatal(err)
	}
	expectEqual(t, local.Member, meta.Member{Project: "../..", Name: "engine"})
	expectEqual(t, append(local.Subsets, local.Alt), []string{"core", "docs", "next"})
}

func TestOverrides(t *testing.T) {
	const config = "[component \"a\"]\nurl = u\nrevision = v1\ndepth = 1\nlink = x -> x\ncopy = y -> y\nOwner = tools\n"
	shared := meta.Component{
		Name: "a", Path: "a", URL: "u", SharedURL: "u", Revision: "v1", Depth: 1, Variables: map[string]string{"Owner": "tools"},
		Links: []meta.Mapping{{Source: "x", Dest: "x"}}, Copies: []meta.Mapping{{Source: "y", Dest: "y"}},
	}
	for local, change := range map[string]func(*meta.Component){
		"url = mine":                  func(c *meta.Component) { c.URL = "mine" },
		"BRANCH_URL = me/{COMPONENT}": func(c *meta.Component) { c.URL = "me/a" },
		"RELPATH = {Owner}/a":         func(c *meta.Component) { c.Path = "tools/a" },
		"branch = b":                  func(c *meta.Component) { c.Branch, c.LocalBranch, c.Revision = "b", true, "" },
		"BRANCHES = b c":              func(c *meta.Component) { c.Branch, c.LocalBranch, c.Revision = "b", true, "" },
		"REVISION = v2":               func(c *meta.Component) { c.Revision, c.LocalRevision = "v2", true },
		"revision =\ndepth =\nurl =":  func(c *meta.Component) { c.Revision, c.Depth = "", 0 },
		"skip = yes":                  func(c *meta.Component) { c.Skip = true },
		"link = z -> z":               func(c *meta.Component) { c.Links = []meta.Mapping{{Source: "z", Dest: "z"}} },
		"owner = docs":                func(c *meta.Component) { c.Variables = map[string]string{"owner": "docs"} },
	} {
		want := shared
		change(&want)
		expectEqual(t, withoutPositions(mustLoad(t, config, "[component \"a\"]\n"+local, "")), []meta.Component{want})
	}
}

func TestOverridesFeedTheTemplatesOfV1(t *testing.T) {
	project := mustLoad(t, shopV1, "[component \"engine\"]\nbranch = next\n[component \"net\"]\nhost = /mirror\ndepth = 1\n", "")
	engine, net := project.Components[0], project.Components[2]
	expectEqual(t, describe(project)[0], "engine libs/engine https://example.com/labs/libs/engine/next next@ git [core]")
	expectEqual(t, []string{engine.SharedURL, net.SharedURL, net.URL},
		[]string{"https://example.com/shop/engine", "https://example.com/shop/net", "/mirror/shop/net"})
	expectEqual(t, []bool{engine.BranchOptional, net.Depth == 1}, []bool{false, true})
}

func TestPersonalComponents(t *testing.T) {
	project := mustLoad(t, "[component \"engine\"]\nurl = u\n", "[component \"notes\"]\nurl = n\n[component \"engin\"]\nskip = true\n", "")
	expectEqual(t, withoutPositions(project)[1:], []meta.Component{{Name: "notes", Path: "notes", URL: "n", Personal: true}})
	expectProblem(t, &project.Warnings[0], "local:3: the project has no component \"engin\"\ndid you mean \"engine\"?")
}

func TestBadLocal(t *testing.T) {
	for local, want := range map[string]string{
		"[component \"a\"]\npath = x\nRELPATH = y\n": `local:3: "RELPATH" is given twice: here and on line 2`,
		"[component \"a\"]\npath = /x\n":             `local:2: the path "/x" is absolute`,
		"[component \"b\"]\nurl = u\npath = a\n":     `local:3: the path "a" is already taken at project.cfg:1`,
		"[component \"a\"]\n[[b]]\n":                 "local:2: [[b]] is a nested section",
		"skip\n":                                     `local:1: "skip" is not a setting`,
	} {
		_, err := load("[component \"a\"]\nurl = u\n", local, "")
		expectProblem(t, err, want)
	}
}

package main

import (
	"fmt"
	"path"
	"strings"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
)

func projectFiles(pins []pin) testkit.Files { return testkit.ProjectFiles(componentsOf(pins)...) }

func componentsOf(pins []pin) []testkit.Component {
	components := make([]testkit.Component, len(pins))
	for i, p := range pins {
		components[i] = testkit.Component{Name: p.name, Path: p.path, URL: p.url, Pin: p.id}
	}
	return components
}

func gitmodules(pins []pin) testkit.Files {
	files := testkit.Files{".gitmodules": entries(pins, "[submodule %[1]q]\n\tpath = %[2]s\n\turl = %[3]s\n")}
	for _, p := range pins {
		files[p.path] = testkit.Gitlink(p.id)
	}
	return files
}

func reposFile(pins []pin) testkit.Files {
	return testkit.Files{"project.repos": "repositories:\n" + entries(pins, "  %[2]s: {type: git, url: %[3]q, version: %[4]q}\n")}
}

func westFile(pins []pin) testkit.Files {
	const head = "manifest:\n  self: {path: manifest}\n  projects:\n"
	return testkit.Files{"west.yml": head + entries(pins, "  - {name: %[1]s, path: %[2]s, url: %[3]q, revision: %[4]q}\n")}
}

func repoManifest(pins []pin) testkit.Files {
	var text strings.Builder
	server, _ := path.Split(pins[0].url)
	fmt.Fprintf(&text, "<manifest>\n  <remote name=\"origin\" fetch=%q/>\n  <default remote=\"origin\"/>\n", server)
	for _, p := range pins {
		fmt.Fprintf(&text, "  <project name=%q path=%q revision=%q/>\n", path.Base(p.url), p.path, p.id)
	}
	return testkit.Files{"default.xml": text.String() + "</manifest>\n"}
}

// entries formats each pin's name, path, URL and id.
func entries(pins []pin, format string) string {
	var text strings.Builder
	for _, p := range pins {
		fmt.Fprintf(&text, format, p.name, p.path, p.url, p.id)
	}
	return text.String()
}

// subsetFiles puts the components that change in the subset "tenth".
func subsetFiles(pins []pin) testkit.Files {
	components := componentsOf(pins)
	for i := range tenthOf(len(pins)) {
		components[i].Settings = []string{"subsets = tenth"}
	}
	return testkit.ProjectFiles(components...)
}

// versionedFiles asks for each component by a version, and pins none.
func versionedFiles(pins []pin) testkit.Files {
	return testkit.Files{testkit.ConfigFile: "[project]\n" + entries(pins, "[component %[1]q]\npath = %[2]s\nurl = %[3]s\nversion = ^1.0\n")}
}

// oldFormatFiles is a project of format v1.
func oldFormatFiles(pins []pin) testkit.Files {
	return testkit.Files{testkit.ConfigFile: entries(pins, "[component %[1]q]\nRELPATH = %[2]s\nBRANCH_URL = %[3]s\nVCS = git\n")}
}

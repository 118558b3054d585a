package newt

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/deps/manifest"
	"github.com/scmproj/git-scmproj/internal/deps/version"
)

const project = `project.name: "mine"

project.repositories:
  - core   # the kernel

repository.core:
  type: github
  vers: 1-latest   # for now
  user: acme
  repo: core

# the end
`

func parse(t *testing.T, text string) *manifest.Manifest {
	t.Helper()
	m, err := Kind{}.Parse("project.yml", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestDescriptors(t *testing.T) {
	for descriptor, want := range map[string]string{
		"type: github|vers:1-latest|user: u|repo: r":                                    "1-latest https://github.com/u/r.git",
		"type: github|vers: 1.10.0|server: git.example.com|user: u|repo: r|password: p": "1.10.0 https://git.example.com/u/r.git",
		"type: git|vers: >=1.0.0 <2.0.0 # old|url: https://me:p@example.com/r":          ">=1.0.0 <2.0.0 https://example.com/r",
		"type: git|vers: 0123456-commit|url: ssh://git:p@example.com/r":                 "0123456-commit ssh://git@example.com/r",
		"type: Local|vers: 0-dev|path: ../r":                                            "0-dev ../r",
		"type: git|vers: 1.2.8-stable|url: u":                                           "project.yml:3: \"1.2.8-stable\" puts a stability",
		"type: svn|vers: 1.0.0":                                                         "project.yml:2: the type of",
		"type: github|vers: 1.0.0|user: u":                                              "project.yml:1: ",
	} {
		text := "\ufeffrepository.r:\r\n    " + strings.ReplaceAll(descriptor, "|", "\r\n    ")
		m, err := Kind{}.Parse("project.yml", []byte(text))
		got := fmt.Sprint(err)
		if err == nil {
			got = m.Requirements[0].Text + " " + m.Requirements[0].URL
		}
		if !strings.HasPrefix(got, want) {
			t.Errorf("%s: got %s, want %s", descriptor, got, want)
		}
	}
}

func TestAnotherToolsFileIsNoManifest(t *testing.T) {
	if _, err := (Kind{}).Parse("project.yml", []byte("name: App\ntargets: {{ broken")); !errors.Is(err, manifest.ErrForeign) {
		t.Errorf("got %v", err)
	}
}

func TestIgnoredAndAllowed(t *testing.T) {
	m := parse(t, project+"project.repositories.ignored:\n  - lvgl\n  - nxp*\n  - ~stm-stm32[wl].xx\nproject.repositories.allowed:\n")
	for name, want := range map[string]bool{"lvgl": false, "LVGL": true, "lvgl2": true, "old-stm-stm32l4xx": true, "nxp-sdk": false, "stm-stm32l4xx_hal": false, "stm-stm32f4xx": true} {
		if m.Admits(name) != want {
			t.Errorf("%s: want %v", name, want)
		}
	}
	if m = parse(t, project+"project.repositories.allowed: [nordic*]\n"); !m.Admits("nordic-nrfx") || m.Admits("lvgl") {
		t.Error("allowed is not honoured")
	}
}

func TestRequireAndDropKeepOtherBytes(t *testing.T) {
	require := func(text, name, vers, url string) string {
		data, err := Kind{}.Require("project.yml", []byte(text), manifest.Requirement{Name: name, URL: url, Ask: manifest.Ask{Text: vers}})
		if err != nil {
			t.Fatal(err)
		}
		return string(data)
	}
	if got := require(project, "core", ">=1.2.0", ""); got != strings.Replace(project, "1-latest", `">=1.2.0"`, 1) {
		t.Errorf("got %s", got)
	}
	for _, before := range []string{
		project,
		strings.ReplaceAll(strings.TrimSuffix(project, "\n"), "\n", "\r\n"),
		strings.Replace(project, "\n  - core ", " [core]", 1),
		"project.name: x\nproject.repositories:\n",
	} {
		added := require(before, "ble", "1.0.0", "git@example.com:ble.git")
		m := parse(t, added)
		if r, _ := m.Find("ble"); r.URL != "git@example.com:ble.git" || strings.Count(added, "ble") != 3 {
			t.Errorf("got %s", added)
		}
		if got, err := (Kind{}).Drop("project.yml", []byte(added), "ble"); string(got) != before {
			t.Errorf("got %q, %v, want %q", got, err, before)
		}
	}
}

const index = `repo.name: core
repo.versions:
    "1.2.0": "b120"
    1.2.1: b121   # not stable yet
    "1.2-dev": "1.2.1"
    "1-dev": "1.2-dev"
    "1-latest": "1-dev"
    "2-dev": "next"
    "2-latest": "2.0.0"
    "2-stable": "2.0-stable"
    "3-dev": "3-latest"
    "3-latest": "3-dev"
b120.repositories:
    old: {type: git, url: u, vers: 0.8-latest}
repo.deps:
    new:
        type: git
        url: u
        vers:
            b120: 1.0.0
            next: nonsense
`

func TestAliases(t *testing.T) {
	x, err := ParseIndex("repository.yml", []byte(index))
	if err != nil {
		t.Fatal(err)
	}
	for alias, want := range map[string]string{
		"1-latest": "b121",
		"2-dev":    "next",
		"2-latest": "2-latest -> 2.0.0 dangles",
		"2-stable": "2-stable -> 2.0-stable dangles",
		"3-dev":    "3-dev -> 3-latest -> 3-dev is circular",
		"1-stable": "1-stable is not in repo.versions",
	} {
		if release, err := x.Follow(alias); release.Ref != want && (err == nil || !strings.Contains(err.Error(), want)) {
			t.Errorf("%s: got %v, %v", alias, release, err)
		}
	}
	if needs, err := x.Requirements("b120"); err != nil || len(needs) != 2 || needs[0].Text != "0.8-latest" || needs[1].Text != "1.0.0" {
		t.Errorf("b120 needs %v, %v", needs, err)
	}
	if needs, err := x.Requirements("b121"); err != nil || len(needs) != 0 {
		t.Errorf("b121 needs %v, %v", needs, err)
	}
	if _, err := x.Requirements("next"); err == nil || !strings.HasPrefix(err.Error(), "repository.yml:21:") {
		t.Errorf("next: %v", err)
	}
}

func TestAddRelease(t *testing.T) {
	v, _ := version.Parse("1.3.0")
	got, err := AddRelease("repository.yml", []byte(index), Release{v, "v1.3.0"})
	if want := strings.Replace(index, "yet\n", "yet\n    \"1.3.0\": \"v1.3.0\"\n", 1); string(got) != want {
		t.Errorf("got %s, %v", got, err)
	}
}

func TestLastCandidate(t *testing.T) {
	if got := LastCandidate("a_1_tag", []string{"a_1_rc2_tag", "a_1_rc10_tag", "a_1_b1_rc11_tag", "a_10_rc12_tag"}); got != "a_1_rc10_tag" {
		t.Errorf("got %s", got)
	}
}

func TestState(t *testing.T) {
	state, err := ParseState(StatePath, []byte("b, 1.0.0\r\n\r\na,0.0.0"))
	if got := string(state.Bytes()); got != "a,0.0.0\nb,1.0.0\n" {
		t.Errorf("got %q, %v", got, err)
	}
	if _, err := ParseState(StatePath, []byte("a,1.0.0\nb\n")); err == nil || !strings.HasPrefix(err.Error(), "project.state:2:") {
		t.Errorf("got %v", err)
	}
}

package hosts

import (
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
	"github.com/scmproj/git-scmproj/internal/forge"
	"github.com/scmproj/git-scmproj/internal/sys/proc"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
)

// directory makes no request, so its URLs may name any host.
func directory(t *testing.T, home string, settings ...string) *Directory {
	t.Helper()
	d := &Directory{home: home}
	for _, setting := range settings {
		key, value, _ := strings.Cut(setting, "=")
		d.settings = append(d.settings, gitconfig.Entry{Key: key, Value: value})
	}
	var err error
	if d.own, err = readSites(d.settings); err != nil {
		t.Fatal(err)
	}
	return d
}

func TestLocate(t *testing.T) {
	d := directory(t, "",
		"scmproj.https://example.com/git/.forge=Forgejo", "scmproj.lab.example.com.forge=gitlab", "scmproj.forge=gitea",
		"scmproj.ssh://git@ssh.example.com.forge=github", "scmproj.ssh://git@ssh.example.com.forgeurl=https://hub.example.com/",
		"url./mirror/.insteadof=https://github.com/mirrored/", "url.git@github.com:.insteadof=gh:", "url.work:.insteadof=https://gitlab.com/work/")
	for url, want := range map[string]string{
		"https://github.com/shop/engine.git":            "github https://github.com shop/engine",
		"https://me:secret@GitHub.com:443/shop/engine/": "github https://github.com shop/engine",
		"git@github.com:shop/engine.git":                "github https://github.com shop/engine",
		"ssh://git@ssh.github.com:443/shop/engine":      "github https://github.com shop/engine",
		"gh:shop/engine":                                "github https://github.com shop/engine",
		"https://gitlab.com/work/a/b.git":               "gitlab https://gitlab.com work/a/b",
		"git@lab.example.com:a/b/c.git":                 "gitlab https://lab.example.com a/b/c",
		"https://example.com/git/shop/engine.git":       "gitea https://example.com/git shop/engine",
		"ssh://git@example.com:2222/shop/engine.git":    "gitea https://example.com/git shop/engine",
		"git@ssh.example.com:shop/engine.git":           "github https://hub.example.com shop/engine",

		"https://github.com/mirrored/engine.git":         "",
		"https://github.com.example.org/shop/engine.git": "",
		"https://github.com@example.org/shop/engine.git": "",
		"https://github.com:8443/shop/engine.git":        "",
		"http://lab.example.com/a/b.git":                 "",
		"https://example.com/shop/engine.git":            "",
		"https://gitlab.com/a/../../admin":               "",
		"https://gitlab.com/a/%2e%2e/b":                  "",
		"https://github.com/engine":                      "",
		"/srv/github.com/shop/engine":                    "",
	} {
		got := ""
		if address, isKnown := d.Locate(url); isKnown {
			got = string(address.Kind) + " " + address.Site + " " + address.Repository
		}
		if got != want {
			t.Errorf("%s is at %q, want %q", url, got, want)
		}
	}
	if _, err := readSites(gitconfig.Config{{Key: "scmproj.https://example.com.forge", Value: "gogs"}}); err == nil {
		t.Error("an unknown kind of forge was taken")
	}
}

func TestAVariableIsForOneServer(t *testing.T) {
	const own, second = "https://one.example.com", "https://two.example.com"
	for _, c := range []struct {
		kind           forge.Kind
		name, hostName string
		home, want     string
	}{
		{forge.GitHub, "GH_TOKEN", "", own, "https://github.com"},
		{forge.GitHub, "GITHUB_TOKEN", "GITHUB_SERVER_URL=" + own, "https://github.com", own},
		{forge.GitHub, "GH_ENTERPRISE_TOKEN", "", own, own},
		{forge.GitHub, "GH_ENTERPRISE_TOKEN", "", "https://github.com", ""},
		{forge.GitHub, "GH_ENTERPRISE_TOKEN", "GH_HOST=two.example.com", own, second},
		{forge.GitLab, "GITLAB_TOKEN", "", own, own},
		{forge.GitLab, "GITLAB_TOKEN", "", "https://github.com", "https://gitlab.com"},
		{forge.GitLab, "GITLAB_TOKEN", "GITLAB_HOST=" + second, "https://gitlab.com", second},
		{forge.Gitea, "GITEA_TOKEN", "", "https://codeberg.org", ""},
		{forge.Gitea, "GITEA_TOKEN", "GITEA_INSTANCE_URL=https://codeberg.org", own, "https://codeberg.org"},
	} {
		t.Run(c.name, func(t *testing.T) {
			variables := variablesOf(c.kind)
			v := variables[slices.IndexFunc(variables, func(v variable) bool { return v.name == c.name })]
			for _, name := range v.hostNames {
				t.Setenv(name, "")
			}
			if name, value, isSet := strings.Cut(c.hostName, "="); isSet {
				t.Setenv(name, value)
			}
			d := directory(t, c.home+"/shop/shop.git", "scmproj."+own+".forge="+string(c.kind), "scmproj."+second+".forge="+string(c.kind))
			if got := d.serverOf(v, c.kind); got != c.want {
				t.Errorf("with %q and a root on %s it is for %q, want %q", c.hostName, c.home, got, c.want)
			}
		})
	}
}

func FuzzLocate(f *testing.F) {
	f.Add("https://example.com/git/", "https://me:secret@example.com:443/git/shop/engine.git")
	f.Add("ssh://git@example.com", "git@example.com:a/b/c.git")
	f.Add("example.com", "https://gitlab.com/a/%2e%2e/b?c#d")
	f.Fuzz(func(t *testing.T, scope, url string) {
		d := directory(t, "")
		d.own, _ = readSites(gitconfig.Config{{Key: "scmproj." + scope + ".forge", Value: "gitlab"}})
		address, isKnown := d.Locate(url)
		if !isKnown {
			return
		}
		if parts := strings.Split(address.Repository, "/"); len(parts) < 2 || path.Clean("/"+address.Repository) != "/"+address.Repository {
			t.Errorf("%q is the repository %q", url, address.Repository)
		}
		if isWeb(url) && !sameServer(url, address.Site) {
			t.Errorf("%q is taken to be on %s", url, address.Site)
		}
	})
}

// The project chooses the repositories' names. These also match the start of their URLs.
func TestALoginIsKeptForItsOwnServer(t *testing.T) {
	box := testkit.Isolate(t)
	box.Config("credential.helper", "store")
	box.Write(box.Path(box.Home, ".git-credentials"), "https://me:secret@one.example\n")
	for _, site := range []string{"https://one.example", "https://two.example"} {
		box.Config("scmproj."+site+".forge", "gitea")
	}
	d, err := New(t.Context(), git.New(&proc.Runner{}, git.Options{}).AccessIn(box.Dir), "")
	box.Check(err)
	for _, c := range []struct{ url, token string }{
		{"https://one.example/one.example/one.example", "secret"}, {"https://two.example/two.example/two.example", ""},
	} {
		address, _ := d.Locate(c.url)
		login, err := d.login(t.Context(), address, c.url, false)
		box.Check(err)
		testkit.Same(t, "the token for "+c.url, login.Token, c.token)
	}
}

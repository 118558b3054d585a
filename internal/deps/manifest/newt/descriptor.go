package newt

import (
	"cmp"
	"net/url"
	"strings"

	"github.com/scmproj/git-scmproj/internal/deps/manifest"
	"github.com/scmproj/git-scmproj/internal/deps/version"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/text/yamlfile"
)

const gitHub = "github.com"

// parseVers reads the version of a descriptor.
func parseVers(text string) (manifest.Ask, error) {
	if v, err := version.ParseTriple(text); err == nil {
		return manifest.Ask{Style: manifest.Exact, Text: text, Version: v, Constraint: version.Exactly(v)}, nil
	}
	return manifest.ParseAsk(text)
}

// readDescriptor reads where a repository is, with vers as its version. It reads no login or password.
func readDescriptor(name string, descriptor, vers yamlfile.Node) (manifest.Requirement, error) {
	r := manifest.Requirement{Name: name, Indexed: true, At: descriptor.At, VersionAt: vers.At}
	var read yamlfile.Reader
	read.Fail(descriptor.Expect(yamlfile.Map))
	r.IndexBranch = read.Text(descriptor.Get("branch"))
	switch kind := descriptor.Get("type"); strings.ToLower(read.Required(kind)) {
	case "github":
		server := cmp.Or(read.Text(descriptor.Get("server")), gitHub)
		if !strings.Contains(server, "://") {
			server = "https://" + server
		}
		r.URL = strings.TrimSuffix(server, "/") + "/" + read.Required(descriptor.Get("user")) + "/" + strings.TrimSuffix(read.Required(descriptor.Get("repo")), ".git") + ".git"
	case "git":
		r.URL = read.Required(descriptor.Get("url"))
	case "local":
		r.URL, r.OnDisk = read.Required(descriptor.Get("path")), true
	default:
		read.Fail(kind.Errorf("the type of %s is %s, and must be github, git or local", vet.Quote(name), vet.Quote(kind.Text)))
	}
	text := read.Required(vers)
	if read.Err != nil {
		return r, read.Err
	}
	var err error
	if r.Ask, err = parseVers(text); err != nil {
		return r, vers.Errorf("%v", err)
	}
	r.URL = repourl.WithoutLogin(r.URL)
	return r, r.Check()
}

// describe returns the lines of a descriptor for r.
func describe(r manifest.Requirement) []string {
	if address, err := url.Parse(r.URL); err == nil && address.Scheme == "https" && address.Host == gitHub {
		if parts := strings.Split(strings.Trim(address.Path, "/"), "/"); len(parts) == 2 {
			return []string{"type: github", "vers: " + scalar(r.Text), "user: " + scalar(parts[0]), "repo: " + scalar(strings.TrimSuffix(parts[1], ".git"))}
		}
	}
	return []string{"type: git", "vers: " + scalar(r.Text), "url: " + scalar(r.URL)}
}

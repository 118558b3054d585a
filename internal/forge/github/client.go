package github

import (
	"net/http"
	"net/url"
	"strconv"
	"strings"

	"github.com/scmproj/git-scmproj/internal/forge"
	"github.com/scmproj/git-scmproj/internal/forge/api"
)

// apiVersion is the last in which a pull request has merge_commit_sha.
const apiVersion = "2022-11-28"

type client struct {
	repository    string
	rest, graphQL *api.Client
}

// New returns the pull requests of the repository at address. It makes no request.
func New(address forge.Address, server api.Server) forge.Forge {
	rest, graphQL := roots(address.Site)
	header := http.Header{"Accept": {"application/vnd.github+json"}, "X-Github-Api-Version": {apiVersion}}
	return &client{
		repository: address.Repository,
		rest:       &api.Client{Server: server, Root: rest, Header: header},
		graphQL:    &api.Client{Server: server, Root: graphQL, StatusIn: statusIn},
	}
}

// roots returns the URL of the REST API, and the one that has /graphql below it.
func roots(site string) (rest, graphQL string) {
	_, host, _ := strings.Cut(strings.ToLower(site), "://")
	if host == "github.com" || strings.HasSuffix(host, ".ghe.com") && !strings.Contains(host, "/") {
		return "https://api." + host, "https://api." + host
	}
	return site + "/api/v3", site + "/api"
}

func repositoryPath(repository string) string {
	owner, name, _ := strings.Cut(repository, "/")
	return "/repos/" + url.PathEscape(owner) + "/" + url.PathEscape(name)
}

func (c *client) path(below string) string { return repositoryPath(c.repository) + below }

func (c *client) pullPath(number int) string { return c.path("/pulls/" + strconv.Itoa(number)) }

package gitlab

import (
	"net/url"
	"strconv"

	"github.com/scmproj/git-scmproj/internal/forge"
	"github.com/scmproj/git-scmproj/internal/forge/api"
)

type client struct {
	repository string
	rest       *api.Client
}

// New returns the merge requests of the project at address. It makes no request.
func New(address forge.Address, server api.Server) forge.Forge {
	return &client{repository: address.Repository, rest: &api.Client{Server: server, Root: address.Site + "/api/v4"}}
}

// pathByName makes one segment of the project's whole name, with all its groups.
func pathByName(repository string) string { return "/projects/" + url.PathEscape(repository) }

func pathByID(project int64) string { return "/projects/" + strconv.FormatInt(project, 10) }

func (c *client) requestPath(number int) string {
	return pathByName(c.repository) + "/merge_requests/" + strconv.Itoa(number)
}

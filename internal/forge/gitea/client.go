package gitea

import (
	"context"
	"net/url"
	"strconv"
	"strings"

	"github.com/scmproj/git-scmproj/internal/forge"
	"github.com/scmproj/git-scmproj/internal/forge/api"
)

// longPages asks for as many items as a server gives by default. It may give fewer.
const longPages = "limit=50"

type client struct {
	address forge.Address
	rest    *api.Client
}

// New returns the pull requests of the repository at address. It makes no request.
func New(address forge.Address, server api.Server) forge.Forge {
	return &client{address: address, rest: &api.Client{Server: server, Root: address.Site + "/api/v1", TakesPasswords: true}}
}

func repositoryPath(name string) string { return "/repos/" + escape(name) }

func (c *client) path(below string) string { return repositoryPath(c.address.Repository) + below }

func (c *client) pullPath(number int) string { return c.path("/pulls/" + strconv.Itoa(number)) }

// escape keeps the slashes.
func escape(name string) string { return strings.ReplaceAll(url.PathEscape(name), "%2F", "/") }

// allNumbered is api.AllNumbered for pages that are plain lists.
func allNumbered[Item any](ctx context.Context, c *client, path string) ([]Item, error) {
	return api.AllNumbered(ctx, c.rest, path+"?"+longPages, func(page []Item) []Item { return page })
}

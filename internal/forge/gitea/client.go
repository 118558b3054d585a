package gitea

import (
	"context"
	"fmt"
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
	api     *api.Client
	// repository is the API's path for the repository.
	repository string
}

// New makes no request.
func New(address forge.Address, server api.Server) forge.Forge {
	return &client{
		address:    address,
		api:        &api.Client{Server: server, Root: address.Site + "/api/v1", TakesPasswords: true},
		repository: repositoryPath(address.Repository),
	}
}

func repositoryPath(name string) string { return "/repos/" + escape(name) }

func (c *client) pullPath(number int) string { return c.repository + "/pulls/" + strconv.Itoa(number) }

// escape keeps the slashes.
func escape(name string) string { return strings.ReplaceAll(url.PathEscape(name), "%2F", "/") }

// allUnlinked reads a list whose pages have no Link header. Only an empty page ends it: the server chooses their
// length, and leaves out of each what the user may not see.
func allUnlinked[Page, Item any](ctx context.Context, c *client, path string, itemsOf func(Page) []Item) (all []Item, _ error) {
	const mostPages = 1000
	for number := 1; number <= mostPages; number++ {
		page, err := api.Get[Page](ctx, c.api, path+"?"+longPages+"&page="+strconv.Itoa(number))
		if err != nil || len(itemsOf(page)) == 0 {
			return all, err
		}
		all = append(all, itemsOf(page)...)
	}
	return nil, fmt.Errorf("%s has more than %d pages", c.api.Root+path, mostPages)
}

func itself[Item any](page []Item) []Item { return page }

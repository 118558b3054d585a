package api

import (
	"context"
	"fmt"
	"iter"
	"net/http"
	"strconv"
	"strings"
)

// maxPages ends a list that leads in a circle.
const maxPages = 1000

// Pages reads a list page by page, for as long as the loop goes on. A failure is its last element.
func Pages[Page any](ctx context.Context, c *Client, path string) iter.Seq2[Page, error] {
	return func(yield func(Page, error) bool) {
		address := c.Root + path
		for range maxPages {
			page, header, err := exchange[Page](ctx, c, request{method: http.MethodGet, url: address})
			if !yield(page, err) || err != nil {
				return
			}
			if address = nextPage(address, header); address == "" {
				return
			}
		}
		var none Page
		yield(none, c.endless(path))
	}
}

// All reads every page of a list.
func All[Item any](ctx context.Context, c *Client, path string) (items []Item, _ error) {
	for page, err := range Pages[[]Item](ctx, c, path) {
		if err != nil {
			return nil, err
		}
		items = append(items, page...)
	}
	return items, nil
}

// AllNumbered reads a list whose pages have no Link header. The path must have a query. Only an empty page ends the
// list: the server chooses their length, and leaves out of each what the user may not see.
func AllNumbered[Page, Item any](ctx context.Context, c *Client, path string, itemsOf func(Page) []Item) (items []Item, _ error) {
	for number := 1; number <= maxPages; number++ {
		page, err := Get[Page](ctx, c, path+"&page="+strconv.Itoa(number))
		if err != nil || len(itemsOf(page)) == 0 {
			return items, err
		}
		items = append(items, itemsOf(page)...)
	}
	return nil, c.endless(path)
}

func (c *Client) endless(path string) error {
	return fmt.Errorf("%s has more than %d pages", c.Root+path, maxPages)
}

// nextPage takes only the query of the server's link. Behind a proxy that link often names another host.
func nextPage(address string, header http.Header) string {
	for _, links := range header.Values("Link") {
		for link := range strings.SplitSeq(links, "<") {
			target, parameters, _ := strings.Cut(link, ">")
			if _, query, hasQuery := strings.Cut(target, "?"); hasQuery && strings.Contains(parameters, `rel="next"`) {
				list, _, _ := strings.Cut(address, "?")
				return list + "?" + query
			}
		}
	}
	return ""
}

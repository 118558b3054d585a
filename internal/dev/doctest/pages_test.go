package doctest

import (
	"flag"
	"io/fs"
	"os"
	"testing"
)

var update = flag.Bool("update", false, "write the output of the commands into the pages")

const checkoutRoot = "../../.."

func read(t *testing.T, name string) string {
	t.Helper()
	data, err := os.ReadFile(name)
	if err != nil {
		t.Error(err)
	}
	return string(data)
}

// pagesIn returns the pages that match the patterns, by their paths from the top of the checkout.
func pagesIn(t *testing.T, patterns ...string) (pages []string) {
	t.Helper()
	for _, pattern := range patterns {
		found, err := fs.Glob(os.DirFS(checkoutRoot), pattern)
		if err != nil || len(found) == 0 {
			t.Fatalf("no page is at %s: %v", pattern, err)
		}
		pages = append(pages, found...)
	}
	return pages
}

func manualPages(t *testing.T) []string { return pagesIn(t, "docs/*.md", "docs/*/*.md") }

func allPages(t *testing.T) []string { return append(pagesIn(t, "*.md"), manualPages(t)...) }

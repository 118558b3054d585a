package gitconfig

import (
	"strings"
)

// RewriteURL applies the longest url.<base>.insteadOf that fits.
func (c Config) RewriteURL(url string) string {
	rewritten, _ := c.rewrite(url, ".insteadof")
	return rewritten
}

// PushURLs returns the URLs that git dials for a push to remote, which is a name or a URL.
func (c Config) PushURLs(remote string) []string {
	var urls, forPushes, redirected []string
	for _, entry := range c {
		switch entry.Key {
		case "remote." + remote + ".url":
			urls = append(urls, entry.Value)
		case "remote." + remote + ".pushurl":
			forPushes = append(forPushes, c.RewriteURL(entry.Value))
		}
	}
	if len(forPushes) > 0 {
		return forPushes
	}
	if len(urls) == 0 {
		urls = []string{remote}
	}
	for i, url := range urls {
		if elsewhere, hasRule := c.rewrite(url, ".pushinsteadof"); hasRule {
			redirected = append(redirected, elsewhere)
		}
		urls[i] = c.RewriteURL(url)
	}
	if len(redirected) > 0 {
		return redirected
	}
	return urls
}

// rewrite applies the longest of the rules whose keys end in rule.
func (c Config) rewrite(url, rule string) (rewritten string, hasRule bool) {
	rewritten, longest := url, -1
	for _, entry := range c {
		rest, inSection := strings.CutPrefix(entry.Key, "url.")
		base, isRule := strings.CutSuffix(rest, rule)
		if inSection && isRule && len(entry.Value) > longest && strings.HasPrefix(url, entry.Value) {
			rewritten, longest = base+url[len(entry.Value):], len(entry.Value)
		}
	}
	return rewritten, longest >= 0
}

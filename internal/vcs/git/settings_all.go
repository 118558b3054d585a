package git

import (
	"context"
	"strings"
)

// Settings returns every value of a key that may repeat, as git sees it in dir, the most general
// first. With no repository at dir, or dir "", those are the user's own.
func (s *System) Settings(ctx context.Context, dir, key string) ([]string, error) {
	config, err := s.siteAt(dir).settings(ctx)
	var values []string
	for _, entry := range config {
		if strings.EqualFold(entry.Key, key) {
			values = append(values, entry.Value)
		}
	}
	return values, err
}

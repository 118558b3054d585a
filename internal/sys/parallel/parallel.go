package parallel

import (
	"errors"
	"sync"
	"sync/atomic"
)

// Map calls do for every item, at most jobs at once, and returns the results in the items' order.
func Map[Item, Result any](jobs int, items []Item, do func(Item) Result) []Result {
	results := make([]Result, len(items))
	var next atomic.Int64
	var workers sync.WaitGroup
	for range min(max(jobs, 1), len(items)) {
		workers.Go(func() {
			for i := next.Add(1) - 1; i < int64(len(items)); i = next.Add(1) - 1 {
				results[i] = do(items[i])
			}
		})
	}
	workers.Wait()
	return results
}

// Each is Map for work that only succeeds or fails. One failure does not stop the rest.
func Each[Item any](jobs int, items []Item, do func(Item) error) error {
	return errors.Join(Map(jobs, items, do)...)
}

package gitobject

import (
	"container/heap"
	"errors"
)

// Above returns the commits that tip reaches and none of known does, by id. It passes over those of known that
// are not here, and ends at the commits in shallow. Like git it goes by dates to know when to stop, with a margin.
func (s *Store) Above(tip ID, known []ID, shallow map[ID]bool) (map[ID]Commit, error) {
	w := &walk{store: s, shallow: shallow, seen: map[ID]Commit{}, above: map[ID]Commit{}, waiting: map[ID]bool{}}
	for _, id := range known {
		if err := w.meet(id, false); err != nil && !errors.Is(err, ErrNotFound) {
			return nil, err
		}
	}
	if err := w.meet(tip, true); err != nil {
		return nil, err
	}
	oldest := w.seen[tip].Time
	for margin := longestWalk; len(w.above) > 0 && w.queue.Len() > 0 && margin > 0; {
		commit, _ := heap.Pop(&w.queue).(Commit)
		_, isAbove := w.above[commit.ID]
		if delete(w.waiting, commit.ID); isAbove {
			oldest = min(oldest, commit.Time)
		} else if len(w.waiting) == 0 && commit.Time < oldest {
			margin--
		}
		for _, parent := range commit.Parents {
			if err := w.meet(parent, isAbove); err != nil {
				return nil, errUnsure
			}
		}
	}
	return w.above, nil
}

type walk struct {
	store   *Store
	shallow map[ID]bool
	// above holds those of seen that nothing known is found to reach yet, and waiting those of them in the queue.
	seen, above map[ID]Commit
	waiting     map[ID]bool
	queue       newestFirst
}

// meet queues a commit that is new to the walk. isAbove is false if a known commit reaches it.
func (w *walk) meet(id ID, isAbove bool) error {
	if _, isSeen := w.seen[id]; isSeen {
		if !isAbove {
			w.sink(id)
		}
		return nil
	}
	commit, err := w.store.Commit(id)
	if err != nil {
		return err
	}
	if commit.ID != id {
		return w.meet(commit.ID, isAbove)
	}
	if w.shallow[id] {
		commit.Parents = nil
	}
	if w.seen[id] = commit; isAbove {
		w.above[id], w.waiting[id] = commit, true
	}
	heap.Push(&w.queue, commit)
	return nil
}

// sink takes a commit out of above, with the ancestors that came there through it.
func (w *walk) sink(id ID) {
	for todo := []ID{id}; len(todo) > 0; todo = todo[1:] {
		todo = append(todo, w.above[todo[0]].Parents...)
		delete(w.above, todo[0])
		delete(w.waiting, todo[0])
	}
}

type newestFirst []Commit

func (q *newestFirst) Len() int           { return len(*q) }
func (q *newestFirst) Less(i, j int) bool { return (*q)[i].Time > (*q)[j].Time }
func (q *newestFirst) Swap(i, j int)      { (*q)[i], (*q)[j] = (*q)[j], (*q)[i] }

func (q *newestFirst) Push(item any) {
	commit, _ := item.(Commit)
	*q = append(*q, commit)
}

func (q *newestFirst) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}

package solver

// A queue holds the nodes that are needed and not decided, as a heap.
type queue []*node

func (q queue) Len() int { return len(q) }

func (q queue) Less(i, j int) bool {
	a, b := q[i], q[j]
	if a.tier != b.tier {
		return a.tier < b.tier
	}
	if a.activity != b.activity {
		return a.activity > b.activity
	}
	return a.rank < b.rank
}

func (q queue) Swap(i, j int) {
	q[i], q[j] = q[j], q[i]
	q[i].place, q[j].place = i, j
}

func (q *queue) Push(item any) {
	if n, ok := item.(*node); ok {
		n.waiting, n.place = true, len(*q)
		*q = append(*q, n)
	}
}

func (q *queue) Pop() any {
	last := pop((*[]*node)(q))
	last.waiting = false
	return last
}

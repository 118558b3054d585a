package solver

// A node is a package, and what the search knows of it.
type node struct {
	Package
	name string
	// everything holds each version and absent; possible, those not yet ruled out.
	everything, possible Set
	// steps are the places in the trail that narrowed possible, oldest first.
	steps   []int
	watches []watch
	// needs are the rules that the manifests in read gave.
	needs []*rule
	read  Set

	// Nodes are decided by tier, then by their part in conflicts, then by rank, the order of discovery.
	tier, activity, rank int
	// place is where a waiting node stands in the queue.
	place                     int
	decided, waiting, changed bool
}

// A term holds when the node's version, or its absence, is in the set.
type term struct {
	node *node
	set  Set
}

// A rule is a list of terms that cannot all hold. PubGrub calls it an incompatibility.
type rule struct {
	terms []term
	// A rule states a fact, or was learnt from premises and from terms that hold in any case.
	fact     *fact
	premises []*rule
	settled  []term
}

// A fact is something that the source or the caller said.
type fact struct {
	// from and versions are the requirer, which is nil for the root.
	from     *node
	versions Set
	// to is the package required. It is nil when the versions cannot be used at all, for a problem.
	to          *node
	requirement Requirement
	problem     error
}

// A step narrows what is possible for a node: by a decision, or because of a rule.
type step struct {
	node          *node
	before, after Set
	cause         *rule
	level         int
}

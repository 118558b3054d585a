package yamlfile

// A Reader takes values of the expected shape out of nodes and keeps the first error, so that a
// caller can read a whole entry and check once. A value of the wrong shape reads as empty.
type Reader struct {
	Err error
}

// Fail records err, unless an earlier error stands.
func (r *Reader) Fail(err error) {
	if r.Err == nil {
		r.Err = err
	}
}

// Text returns a single value, or "" for none.
func (r *Reader) Text(n Node) string {
	r.Fail(n.Expect(Scalar))
	return n.Text
}

// Required returns a single value that must be there.
func (r *Reader) Required(n Node) string {
	if r.Text(n) == "" {
		r.Fail(n.Errorf("%q is missing or empty", n.Key))
	}
	return n.Text
}

// Texts returns a list of single values. One such value counts as a list of one.
func (r *Reader) Texts(n Node) (texts []string) {
	if n.Kind == Scalar {
		return []string{n.Text}
	}
	for _, item := range r.Children(n, List) {
		if item.Kind != Scalar {
			r.Fail(item.Errorf("each item of %q must be a single value, not %s", n.Key, item.Kind))
			return nil
		}
		texts = append(texts, item.Text)
	}
	return texts
}

// Children returns the items of a List, or the values of a Map, whichever kind says.
func (r *Reader) Children(n Node, kind Kind) []Node {
	if err := n.Expect(kind); err != nil {
		r.Fail(err)
		return nil
	}
	return n.Children
}

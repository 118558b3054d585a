package yamlfile

import (
	"slices"
	"strconv"
	"strings"

	"github.com/scmproj/git-scmproj/meta"
)

// Kind is the shape of a Node.
type Kind uint8

// The kinds of Node.
const (
	// Null is an absent value, or one written as nothing, "~" or "null".
	Null Kind = iota
	Scalar
	List
	Map
)

func (k Kind) String() string {
	return [...]string{"nothing", "a single value", "a list", "a set of keys"}[k]
}

// A Node is one value. The zero Node is Null.
type Node struct {
	Kind Kind
	At   meta.Position
	// Key is the key that the value stands under, if any; At is then the key's line.
	Key string
	// Text is a Scalar as it was written, without its quotes.
	Text   string
	Quoted bool
	// Children are the items of a List or the values of a Map, in the order of the file.
	Children []Node
	// Shadowed holds the values of a Map that lost to a later one with the same key.
	Shadowed []Node
}

// Get returns the value under key, or a Null node at the position of n.
func (n Node) Get(key string) Node {
	if n.Kind == Map {
		if i := slices.IndexFunc(n.Children, func(child Node) bool { return child.Key == key }); i >= 0 {
			return n.Children[i]
		}
	}
	return Node{At: n.At, Key: key}
}

// Has reports whether n is a Map with that key, even with nothing under it.
func (n Node) Has(key string) bool {
	return n.Kind == Map && slices.ContainsFunc(n.Children, func(child Node) bool { return child.Key == key })
}

// OneLine writes the value anew, with each text in quotes.
func (n Node) OneLine() string {
	parts := make([]string, len(n.Children))
	for i, child := range n.Children {
		if parts[i] = child.OneLine(); n.Kind == Map {
			parts[i] = strconv.Quote(child.Key) + ": " + parts[i]
		}
	}
	switch n.Kind {
	case Scalar:
		return strconv.Quote(n.Text)
	case List:
		return "[" + strings.Join(parts, ", ") + "]"
	case Map:
		return "{" + strings.Join(parts, ", ") + "}"
	default:
		return "null"
	}
}

// Errorf returns a problem at the position of n.
func (n Node) Errorf(format string, args ...any) error {
	return n.At.Errorf(format, args...)
}

// Expect returns an error unless n is of that kind, or Null.
func (n Node) Expect(kind Kind) error {
	switch {
	case n.Kind == kind || n.Kind == Null:
		return nil
	case n.Key == "":
		return n.Errorf("expected %s, found %s", kind, n.Kind)
	default:
		return n.Errorf("%q must hold %s, not %s", n.Key, kind, n.Kind)
	}
}

// Bool reads n as YAML 1.1 does, where an unquoted yes, no, on or off is a truth value too.
func (n Node) Bool() (value, ok bool) {
	if n.Kind != Scalar || n.Quoted {
		return false, false
	}
	switch strings.ToLower(n.Text) {
	case "true", "yes", "on":
		return true, true
	case "false", "no", "off":
		return false, true
	}
	return false, false
}

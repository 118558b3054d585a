package yamlfile

import (
	"fmt"

	"go.yaml.in/yaml/v3"

	"github.com/scmproj/git-scmproj/internal/text/textfile"
	"github.com/scmproj/git-scmproj/meta"
)

// maxAliased bounds the values and bytes that aliases may add, so that a short file cannot stand for a vast one.
const maxAliased = 8 << 20

// nodeWeight is what a value counts towards maxAliased, beside its text.
const nodeWeight = 8

// Parse reads the first document in data. Positions name the file as name. An empty file is a Null node.
func Parse(name string, data []byte) (Node, error) {
	if _, err := textfile.Decode(name, data); err != nil {
		return Node{}, err
	}
	var document yaml.Node
	if err := yaml.Unmarshal(data, &document); err != nil {
		return Node{}, syntaxProblem(name, data, err)
	}
	if len(document.Content) == 0 {
		return Node{At: meta.Position{File: name, Line: 1}}, nil
	}
	b := builder{file: name, anchors: map[*yaml.Node]anchor{}}
	return b.build(document.Content[0])
}

type builder struct {
	file    string
	anchors map[*yaml.Node]anchor
	// weight is the size of all that was built so far, with aliases expanded; aliased is their share.
	weight, aliased int
}

type anchor struct {
	node   Node
	weight int
}

func (b *builder) build(source *yaml.Node) (node Node, err error) {
	before := b.weight
	b.weight += nodeWeight + len(source.Value)
	node.At = meta.Position{File: b.file, Line: source.Line}
	switch {
	case source.Kind == yaml.AliasNode:
		return b.expand(source, node)
	case source.Kind == yaml.MappingNode:
		node.Kind = Map
		err = b.fillMap(&node, source.Content)
	case source.Kind == yaml.SequenceNode:
		node.Kind = List
		err = b.fillList(&node, source.Content)
	case source.ShortTag() != "!!null":
		node.Kind, node.Text, node.Quoted = Scalar, source.Value, source.Style != 0
	}
	if source.Anchor != "" {
		b.anchors[source] = anchor{node, b.weight - before}
	}
	return node, err
}

// expand shares the anchored value rather than copying it, and counts what a reader will walk.
func (b *builder) expand(alias *yaml.Node, place Node) (Node, error) {
	target, finished := b.anchors[alias.Alias]
	if !finished {
		return place, place.Errorf("the alias *%s stands inside the value that it names", alias.Value)
	}
	b.weight += target.weight
	if b.aliased += target.weight; b.aliased > maxAliased {
		return place, &meta.Problem{
			At:    place.At,
			Cause: fmt.Sprintf("with the alias *%s, the aliases of this file expand to more than %d MiB", alias.Value, maxAliased>>20),
		}
	}
	target.node.At = place.At
	return target.node, nil
}

func (b *builder) fillList(list *Node, items []*yaml.Node) error {
	for _, source := range items {
		item, err := b.build(source)
		if err != nil {
			return err
		}
		list.Children = append(list.Children, item)
	}
	return nil
}

// fillMap lets the last of two equal keys win, as the tools that own these files do.
func (b *builder) fillMap(node *Node, pairs []*yaml.Node) error {
	index := make(map[string]int, len(pairs)/2)
	var merged []Node
	for i := 0; i+1 < len(pairs); i += 2 {
		value, err := b.buildPair(pairs[i], pairs[i+1])
		if err != nil {
			return err
		}
		earlier, repeated := index[value.Key]
		switch {
		case pairs[i].ShortTag() == "!!merge" && value.Kind == List:
			merged = append(merged, value.Children...)
		case pairs[i].ShortTag() == "!!merge":
			merged = append(merged, value)
		case repeated:
			node.Shadowed = append(node.Shadowed, node.Children[earlier])
			node.Children[earlier] = value
		default:
			index[value.Key] = len(node.Children)
			node.Children = append(node.Children, value)
		}
	}
	return merge(node, merged, index)
}

func (b *builder) buildPair(keySource, valueSource *yaml.Node) (Node, error) {
	key, err := b.build(keySource)
	if err != nil {
		return key, err
	}
	if key.Kind == List || key.Kind == Map {
		return key, key.Errorf("a key must be a single value, not %s", key.Kind)
	}
	value, err := b.build(valueSource)
	value.Key, value.At = key.Text, key.At
	return value, err
}

// merge adds the keys that "<<" brings, unless the map has them already.
func merge(node *Node, sources []Node, index map[string]int) error {
	for _, source := range sources {
		if err := source.Expect(Map); err != nil {
			return err
		}
		for _, value := range source.Children {
			if _, present := index[value.Key]; !present {
				index[value.Key] = len(node.Children)
				node.Children = append(node.Children, value)
			}
		}
	}
	return nil
}

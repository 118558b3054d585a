package newt

import (
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/deps/manifest"
	"github.com/scmproj/git-scmproj/internal/text/yamlfile"
)

func (d document) descriptor(name string) (yamlfile.Node, bool) {
	at := slices.IndexFunc(d.root.Children, func(n yamlfile.Node) bool { return manifest.Key(n.Key) == manifest.Key(descriptorPrefix+name) })
	if at < 0 {
		return yamlfile.Node{}, false
	}
	return d.root.Children[at], true
}

// Require sets vers in the descriptor, or adds a descriptor and lists it. A descriptor is written
// anew when r has another URL.
func (k Kind) Require(file string, data []byte, r manifest.Requirement) ([]byte, error) {
	d, err := open(file, data)
	if err != nil {
		return nil, err
	}
	descriptor, exists := d.descriptor(r.Name)
	old, _ := readDescriptor(r.Name, descriptor, descriptor.Get("vers"))
	switch {
	case exists && (r.URL == "" || r.URL == old.URL):
		vers := descriptor.Get("vers")
		before, _, after, ok := cutVers(d.Text(vers.At.Line))
		if !ok || vers.At.Line <= descriptor.At.Line || vers.At.Line > d.end(descriptor) {
			return nil, cannotEdit(vers.At, "set vers by hand, then run: git scmproj resolve")
		}
		if strings.HasSuffix(before, ":") {
			before += " "
		}
		d.Set(vers.At.Line, before+scalar(r.Text)+after)
	case exists:
		d.Delete(descriptor.At.Line+1, d.end(descriptor))
		d.Set(descriptor.At.Line, scalar(descriptor.Key)+":")
		d.InsertAfter(descriptor.At.Line, indented(describe(r))...)
	case r.URL == "":
		return nil, manifest.ErrNeedsURL
	default:
		d.AppendBlock(append([]string{scalar(descriptorPrefix+r.Name) + ":"}, indented(describe(r))...)...)
		d.list(r.Name)
	}
	return d.Bytes(), nil
}

func indented(texts []string) []string {
	for i := range texts {
		texts[i] = defaultIndent + texts[i]
	}
	return texts
}

// list adds a name to project.repositories, for the releases of newt that read only what is listed.
func (d document) list(name string) {
	list := d.root.Get(listKey)
	if !d.root.Has(listKey) || slices.ContainsFunc(items(list), isNamed(name)) {
		return
	}
	text := d.Text(list.At.Line)
	last, indent := list.At.Line, defaultIndent
	if count := len(list.Children); count > 0 && d.isItem(list.Children[count-1]) {
		last = list.Children[count-1].At.Line
		indent = d.Indent(last)
	} else if end := strings.Index(text, "]"); end >= 0 && list.Kind == yamlfile.List {
		separator := ""
		if count > 0 && !strings.HasSuffix(strings.TrimSpace(text[:end]), ",") {
			separator = ", "
		}
		d.Set(last, text[:end]+separator+scalar(name)+text[end:])
		return
	} else if value, _, _ := strings.Cut(text, "#"); !strings.HasSuffix(strings.TrimSpace(value), ":") || list.Kind != yamlfile.Null {
		return
	}
	d.InsertAfter(last, indent+"- "+scalar(name))
}

func isNamed(name string) func(yamlfile.Node) bool {
	return func(n yamlfile.Node) bool { return manifest.Key(n.Text) == manifest.Key(name) }
}

// Drop takes out the descriptor, and the name from project.repositories.
func (Kind) Drop(file string, data []byte, name string) ([]byte, error) {
	d, err := open(file, data)
	if err != nil {
		return nil, err
	}
	if descriptor, ok := d.descriptor(name); ok {
		first, last := descriptor.At.Line, d.end(descriptor)
		if first > 1 && d.IsBlank(first-1) && (last == d.Count() || d.IsBlank(last+1)) {
			first--
		}
		d.Delete(first, last)
	}
	if d, err = open(file, d.Bytes()); err != nil {
		return nil, err
	}
	list := d.root.Get(listKey)
	at := slices.IndexFunc(list.Children, isNamed(name))
	if at < 0 {
		return d.Bytes(), nil
	}
	line := list.Children[at].At.Line
	text := d.Text(line)
	start, end := strings.Index(text, "["), strings.Index(text, "]")
	if d.isItem(list.Children[at]) {
		d.Delete(line, line)
	} else if start >= 0 && start < end {
		kept := slices.DeleteFunc(strings.Split(text[start+1:end], ","), func(item string) bool { return strings.Trim(item, ` "'`) == list.Children[at].Text })
		d.Set(line, text[:start+1]+strings.TrimPrefix(strings.Join(kept, ","), " ")+text[end:])
	}
	return d.Bytes(), nil
}

package newt

import (
	"bytes"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/deps/manifest"
	"github.com/scmproj/git-scmproj/internal/text/textfile"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/text/yamlfile"
	"github.com/scmproj/git-scmproj/meta"
)

// parseYAML first mends two ways of writing vers that newt's manual shows and YAML does not allow:
// no space after the colon, and a comparison without quotes. Line numbers stay as they are.
func parseYAML(file string, data []byte) (yamlfile.Node, error) {
	lines, err := manifest.SplitLines(file, data)
	if err != nil {
		return yamlfile.Node{}, err
	}
	for number := 1; number <= lines.Count(); number++ {
		if before, value, after, ok := cutVers(lines.Text(number)); ok {
			if strings.HasPrefix(value, ">") && len(value) > len(">-") {
				value = `"` + value + `"`
			}
			lines.Set(number, before+" "+value+after)
		}
	}
	root, err := yamlfile.Parse(file, []byte(strings.TrimPrefix(string(lines.Bytes()), textfile.BOM)))
	if err != nil {
		return root, err
	}
	return root, root.Expect(yamlfile.Map)
}

// cutVers cuts a vers line around its value. What comes after is a comment, with the space before it.
func cutVers(line string) (before, value, after string, ok bool) {
	rest, ok := strings.CutPrefix(strings.TrimLeft(line, " "), "vers:")
	if !ok {
		return "", "", "", false
	}
	uncommented, _, _ := strings.Cut(rest, " #")
	uncommented = strings.TrimRight(uncommented, " \t")
	value = strings.TrimLeft(uncommented, " \t")
	return line[:len(line)-len(rest)+len(uncommented)-len(value)], value, rest[len(uncommented):], true
}

// scalar quotes text unless YAML surely reads it as it stands.
func scalar(text string) string {
	if text != "" && !strings.ContainsAny(text[:1], "-?:@`!&*|>%~<=") && !strings.ContainsAny(text, " \t#,[]{}'\"") && !strings.HasSuffix(text, ":") {
		return text
	}
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(text) + `"`
}

// hasKey tells newt's files from those of other tools, even where they are broken or in UTF-16.
func hasKey(data []byte, prefixes ...string) bool {
	for line := range bytes.Lines(bytes.ReplaceAll(data, []byte{0}, nil)) {
		text := strings.TrimLeftFunc(string(line), func(r rune) bool { return r < 'a' && r != '#' || r > 'z' })
		if slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(text, prefix) }) {
			return true
		}
	}
	return false
}

// items reads a list as newt does: a single value stands for its words.
func items(list yamlfile.Node) (all []yamlfile.Node) {
	switch list.Kind {
	case yamlfile.Scalar:
		for word := range strings.FieldsSeq(list.Text) {
			all = append(all, yamlfile.Node{Kind: yamlfile.Scalar, At: list.At, Text: word})
		}
		return all
	case yamlfile.Map:
		return []yamlfile.Node{list}
	default:
		return list.Children
	}
}

// refuseConditions refuses a key such as repo.deps.'!X', which adds to one of these when newt finds its condition true.
func refuseConditions(root yamlfile.Node, keys ...string) error {
	for _, value := range root.Children {
		for _, key := range keys {
			if strings.HasPrefix(value.Key, key+".") {
				return &meta.Problem{At: value.At, Cause: vet.Quote(value.Key) + " has a condition, and those are not read", Fix: "put what should hold under " + key}
			}
		}
	}
	return nil
}

package inifile

import (
	"iter"
	"slices"
	"strings"
	"unicode"
)

// SplitList splits a value at spaces and commas. An item in quotes may hold either.
func SplitList(value string) []string { return slices.Collect(items(value)) }

// CountList returns the length of SplitList's result without building it.
func CountList(value string) (n int) {
	for range items(value) {
		n++
	}
	return n
}

// FirstOfList returns the first item of a list, or "".
func FirstOfList(value string) string {
	for item := range items(value) {
		return item
	}
	return ""
}

func items(value string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for rest := strings.TrimLeftFunc(value, isSeparator); rest != ""; rest = strings.TrimLeftFunc(rest, isSeparator) {
			var item string
			if item, rest = nextItem(rest); item != "" && !yield(item) {
				return
			}
		}
	}
}

func nextItem(value string) (item, rest string) {
	if quote := value[:1]; quote == `"` || quote == `'` {
		if item, rest, closed := strings.Cut(value[1:], quote); closed {
			return item, rest
		}
	}
	if end := strings.IndexFunc(value, isSeparator); end >= 0 {
		return value[:end], value[end:]
	}
	return value, ""
}

// JoinList is the reverse of SplitList. An item that needs quotes and holds both kinds does not survive it.
func JoinList(items []string) string {
	words := make([]string, len(items))
	for i, item := range items {
		switch {
		case !strings.ContainsFunc(item, isSeparator) && openingQuote(item) == "":
			words[i] = item
		case strings.Contains(item, `"`):
			words[i] = `'` + item + `'`
		default:
			words[i] = `"` + item + `"`
		}
	}
	if len(items) == 1 && words[0] != items[0] {
		// Quotes around a whole value are dropped on reading; a comma keeps them to the item.
		return words[0] + ","
	}
	return strings.Join(words, " ")
}

func isSeparator(r rune) bool { return r == ',' || unicode.IsSpace(r) }

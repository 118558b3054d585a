package vet

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/scmproj/git-scmproj/internal/text/repourl"
)

// maxLength bounds a name, a path, a URL or a revision.
const maxLength = 4096

// Quote shows text from a file in a message: quoted, escaped, without passwords and cut short.
func Quote(text string) string {
	const longest = 120
	if text = repourl.Mask(text); len(text) > longest {
		return strconv.Quote(strings.ToValidUTF8(text[:longest], "")) + "..."
	}
	return strconv.Quote(text)
}

// Name checks the name of a component.
func Name(name string) error {
	if name == "" {
		return errors.New("the name is empty")
	}
	if err := Argument("name", name); err != nil {
		return err
	}
	if at := strings.IndexAny(name, `="[]`); at >= 0 {
		return fmt.Errorf("the name %s holds %q, which a name cannot", Quote(name), name[at])
	}
	if name != strings.TrimSpace(name) {
		return fmt.Errorf("the name %s starts or ends with a space", Quote(name))
	}
	return nil
}

// Argument checks text that is handed to git or Breezy. what says what it is, such as "branch".
func Argument(what, text string) error {
	if strings.HasPrefix(text, "-") {
		return fmt.Errorf("the %s %s starts with '-' and could pass for an option", what, Quote(text))
	}
	return printable(what, text)
}

func printable(what, text string) error {
	switch {
	case len(text) > maxLength:
		return fmt.Errorf("the %s %s is longer than the limit of %d bytes", what, Quote(text), maxLength)
	case isPlain(text):
		return nil
	case !utf8.ValidString(text):
		return fmt.Errorf("the %s %s is not UTF-8", what, Quote(text))
	case strings.ContainsFunc(text, isControl):
		return fmt.Errorf("the %s %s holds a control character", what, Quote(text))
	}
	return nil
}

// isPlain is the quick answer for nearly all text: printable ASCII.
func isPlain(text string) bool {
	for i := range len(text) {
		if text[i] < ' ' || text[i] > '~' {
			return false
		}
	}
	return true
}

// isControl also counts the BOM, which is dropped at the start of a file.
func isControl(r rune) bool { return unicode.IsControl(r) || r == '\ufeff' }

// URL checks the address of a repository.
func URL(address string) error {
	if err := Argument("URL", address); err != nil {
		return err
	}
	transport, rest, hasColon := strings.Cut(address, ":")
	if !hasColon || strings.Contains(transport, "/") {
		return nil
	}
	if strings.EqualFold(transport, "ext") || strings.EqualFold(transport, "fd") {
		if strings.HasPrefix(rest, ":") || strings.HasPrefix(rest, "//") {
			return fmt.Errorf("the URL %s uses the %s transport, which runs commands", Quote(address), transport)
		}
	}
	if inner, isHelper := strings.CutPrefix(rest, ":"); isHelper && !strings.Contains(transport, "[") {
		return URL(inner)
	}
	return server(address, transport, rest)
}

// server checks the login and host that ssh would get as an argument, after git has decoded them.
func server(address, beforeColon, afterColon string) error {
	authority, location := beforeColon, afterColon
	if rest, hasScheme := strings.CutPrefix(afterColon, "//"); hasScheme {
		if rest = unescape(rest); strings.ContainsAny(rest, "\x00\r\n") {
			return fmt.Errorf("the URL %s holds an encoded control character", Quote(address))
		}
		authority, _, _ = strings.Cut(rest, "/")
		location = ""
	}
	host := authority[strings.LastIndex(authority, "@")+1:]
	for _, part := range []string{authority, host, location} {
		if strings.HasPrefix(strings.TrimPrefix(part, "["), "-") {
			return fmt.Errorf("a part of the URL %s starts with '-' and could pass for an option", Quote(address))
		}
	}
	return nil
}

// unescape decodes %XX as git does, which passes over a stray '%' where net/url gives up.
func unescape(text string) string {
	parts := strings.Split(text, "%")
	for i, part := range parts[1:] {
		if code, err := strconv.ParseUint(part[:min(2, len(part))], 16, 8); err == nil && len(part) >= 2 {
			parts[i+1] = string([]byte{byte(code)}) + part[2:]
		} else {
			parts[i+1] = "%" + part
		}
	}
	return strings.Join(parts, "")
}

// UsableName replaces the characters that a name in project.cfg cannot hold.
func UsableName(name string) string {
	name = strings.Map(func(r rune) rune {
		if strings.ContainsRune(`="[]`, r) {
			return '_'
		}
		return r
	}, strings.TrimSpace(name))
	if rest, dashed := strings.CutPrefix(name, "-"); dashed {
		return "_" + rest
	}
	return name
}

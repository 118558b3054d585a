package repourl

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
)

const (
	schemeEnd = "://"
	// urlMarks are where a program may take a part of a URL to end.
	urlMarks = "@/:?#"
	blanks   = " \t"
	// longestLogin keeps the search short in a huge line. No URL that we take is longer.
	longestLogin = 4096
)

// findLogin returns the "user" or "user:password" that text starts with, or "". text is what follows a
// scheme, and goes on beyond the URL.
func findLogin(text string) string {
	line := upTo(text[:min(len(text), longestLogin)], "\r\n")
	authority := upTo(line, "/"+blanks)
	name, rest, hasColon := strings.Cut(authority, ":")
	plain := authority[:max(0, strings.LastIndex(authority, "@"))]
	if !hasColon || strings.Contains(name, "[") {
		if strings.ContainsAny(plain, `?#"'`) {
			// That @ is in a query, or behind the URL.
			return name[:max(0, strings.LastIndex(upTo(name, `?#"'`), "@"))]
		}
		return plain
	}
	start := len(name) + 1
	at, host := endOfPassword(line[start:])
	isBeforePath := strings.Contains(rest, "@")
	isDoubtful := !isBeforePath && (host < bareDomain || isNoUser(name))
	if at < 0 || isDoubtful || endsAsHost(name, line[start:]) && !outweighsPort(name, host, isBeforePath) {
		return name[:max(0, strings.LastIndex(name, "@"))]
	}
	return line[:start+at]
}

// A hostSign says how much the text after an @ looks like the rest of a repository's URL.
type hostSign uint8

const (
	noHost hostSign = iota
	bareName
	bareDomain
	nameWithPath
	domainWithPath
)

// outdoesInWord reports whether an @ with this sign is a likelier end of the password than an earlier one of the same word.
func (s hostSign) outdoesInWord(earlier hostSign) bool {
	return s >= earlier || s >= nameWithPath || s == bareDomain && earlier == nameWithPath
}

// outdoesAfterBlank asks for more, since the URL has likely ended, and a mail address may follow it.
func (s hostSign) outdoesAfterBlank(earlier hostSign) bool {
	return s >= max(earlier, nameWithPath) || s == bareDomain && earlier < bareDomain
}

// endOfPassword returns the place of the @ that ends the password which text starts with, or -1. Of two
// that could, it takes the later, and so hides too much rather than too little.
func endOfPassword(text string) (at int, host hostSign) {
	at = -1
	isFirstWord := true
	for i := range len(text) {
		switch {
		case strings.IndexByte(blanks, text[i]) >= 0:
			isFirstWord = false
		case strings.HasPrefix(text[i:], schemeEnd) && startsAnotherURL(text[:i], host >= nameWithPath):
			return at, host
		case text[i] == '@' && !isDigest(text[i+1:]):
			sign := signOfHost(text[i+1:])
			// A path may have a part such as /@scope/.
			isInPath := i > 0 && text[i-1] == '/' && host >= nameWithPath && sign < domainWithPath
			if isFirstWord && !isInPath && sign.outdoesInWord(host) || sign.outdoesAfterBlank(host) {
				at, host = i, sign
			}
		}
	}
	return at, host
}

// startsAnotherURL reports whether text, which stands before a "://", ends in the scheme of a URL of its own.
func startsAnotherURL(text string, isPastHost bool) bool {
	return endsInScheme(text) && (isPastHost || strings.ContainsAny(text, blanks+`"',`))
}

func endsInScheme(text string) bool {
	return slices.ContainsFunc([]string{"http", "https", "ssh", "git", "bzr", "ftp", "file"}, func(scheme string) bool { return strings.HasSuffix(text, scheme) })
}

func signOfHost(text string) hostSign {
	rest := strings.TrimLeftFunc(text, func(r rune) bool { return isAlphanumeric(r) || strings.ContainsRune(".-_", r) })
	if address, after, found := strings.Cut(text, "]"); found && strings.HasPrefix(text, "[") && strings.Trim(address, "[0123456789abcdefABCDEF:.") == "" {
		rest = after
	}
	host := text[:len(text)-len(rest)]
	if port, found := strings.CutPrefix(rest, ":"); found && strings.TrimLeftFunc(port, unicode.IsDigit) != port {
		rest = strings.TrimLeftFunc(port, unicode.IsDigit)
	}
	switch hasPath := strings.HasPrefix(rest, "/"); {
	case host == "":
		return noHost
	case hasPath && isDomain(host):
		return domainWithPath
	case hasPath:
		return nameWithPath
	case isDomain(host):
		return bareDomain
	}
	return bareName
}

// isDigest is true of what follows the @ in docker://alpine:3@sha256:1f0c.
func isDigest(text string) bool {
	return strings.HasPrefix(text, "sha256:") || strings.HasPrefix(text, "sha512:")
}

func isDomain(host string) bool {
	return host == "localhost" || strings.HasPrefix(host, "[") || strings.Contains(strings.Trim(host, "."), ".")
}

// isNoUser is true of what stands for a host in source code, where a variable may stand for the port.
func isNoUser(name string) bool {
	return slices.Contains([]string{"localhost", "%s", "%v"}, name) || strings.ContainsAny(name, "{$<") || strings.Count(name, ".") == 3 && strings.Trim(name, "0123456789.") == ""
}

// endsAsHost reports whether the colon between name and rest may be a port's, or a sentence's.
func endsAsHost(name, rest string) bool {
	after := strings.TrimLeftFunc(rest, unicode.IsDigit)
	if after == rest {
		return name != "" && upTo(rest, blanks) == ""
	}
	_, err := strconv.ParseUint(rest[:len(rest)-len(after)], 10, 16)
	return err == nil && strings.IndexAny(after, blanks+`/?#"'),;:>`) == 0
}

// outweighsPort decides about "name:12/ab@host", which is also a valid URL with no password. It is taken
// to have one unless name looks more like a host than what follows the @.
func outweighsPort(name string, host hostSign, isBeforePath bool) bool {
	if isDomain(name[strings.LastIndex(name, "@")+1:]) {
		return isBeforePath && host >= nameWithPath
	}
	return isBeforePath || host >= nameWithPath
}

// upTo returns text before the first of chars.
func upTo(text, chars string) string {
	if end := strings.IndexAny(text, chars); end >= 0 {
		return text[:end]
	}
	return text
}

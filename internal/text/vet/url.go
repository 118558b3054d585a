package vet

import (
	"fmt"
	"strconv"
	"strings"
)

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
	return checkServer(address, transport, rest)
}

// checkServer checks the login and host that ssh would get as an argument, after git has decoded them.
func checkServer(address, beforeColon, afterColon string) error {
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

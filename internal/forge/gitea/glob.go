package gitea

import (
	"regexp"
	"strings"
)

// compileGlob reads the server's patterns, which have *, **, ?, [a-z], [!a-z], {a,b} and \. Wild is the regular
// expression for a character that ? and * stand for.
func compileGlob(pattern, wild string) (*regexp.Regexp, error) {
	var out strings.Builder
	braces, inClass := 0, false
	for rest := pattern; rest != ""; {
		token := rest[:1]
		if prefix := prefixIn(rest, "**", "[!"); prefix != "" && !inClass {
			token = prefix
		} else if token == `\` && len(rest) > 1 {
			token = rest[:2]
		}
		switch rest = rest[len(token):]; {
		case inClass:
			inClass = token != "]"
			out.WriteString(token)
		case token == "[" || token == "[!":
			inClass = true
			out.WriteString(strings.Replace(token, "!", "^", 1))
		case token == "**":
			out.WriteString(".*")
		case token == "*":
			out.WriteString(wild + "*")
		case token == "?":
			out.WriteString(wild)
		case token == "{":
			braces++
			out.WriteString("(?:")
		case token == "," && braces > 0:
			out.WriteString("|")
		case token == "}" && braces > 0:
			braces--
			out.WriteString(")")
		default:
			out.WriteString(regexp.QuoteMeta(token[len(token)-1:]))
		}
	}
	return regexp.Compile("^" + out.String() + "$")
}

package openssh

import (
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/text/repourl"
)

// A Route is the way of one transfer to its server.
type Route struct {
	// Command is the line for the shell with which git starts ssh, in Dir.
	Command, Dir string
	URL          string
	// MayShare is false for a transfer that only takes its turn at the host.
	MayShare bool
	// KeepAlive, unless zero, is after how many silent seconds a shared connection asks if the server is there.
	KeepAlive int
}

// destination returns the words by which git names the server to ssh, or none if they are not plain.
func (r Route) destination() []string {
	host, _, _ := strings.Cut(r.URL, ":")
	var port string
	if _, rest, hasScheme := strings.Cut(r.URL, "://"); hasScheme {
		authority, _, _ := strings.Cut(rest, "/")
		host, port, _ = strings.Cut(authority, ":")
	}
	switch {
	case !isPlain(host, "@") || host[0] == '-' || strings.Trim(port, "0123456789") != "":
		return nil
	case port != "":
		return []string{"-p", port, host}
	}
	return []string{host}
}

func (r Route) host() string { return repourl.Host(r.URL) }

// isPlain reports whether a word means the same to the shell and to ssh, with no quotes.
func isPlain(word, more string) bool {
	return word != "" && strings.Trim(strings.ToLower(word), "abcdefghijklmnopqrstuvwxyz0123456789._-"+more) == ""
}

// withOptions returns a command that gives ssh the options only if git dials the route's destination. The
// settings may send git to another, as for a second push URL, and a shared connection would take it to the wrong one.
func (r Route) withOptions(command string, options []string) string {
	expected := strings.Join(r.destination(), " ") + " git-"
	options = slices.Insert(options, 0, "")
	return `case "$*" in '` + expected + `'* | '-o SendEnv=GIT_PROTOCOL ` + expected + `'*) set --` + strings.Join(options, " -o ") + ` "$@" ;; esac; exec ` + command
}

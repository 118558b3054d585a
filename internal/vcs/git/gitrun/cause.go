package gitrun

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/openssh"
)

// A cause is what one line of git, curl, ssh or git-lfs says went wrong.
type cause struct {
	kind causeKind
	// wait is how long a rate limit says that it lasts, if it does.
	wait time.Duration
	// loginFor is the URL for which git wanted to ask the user.
	loginFor string
}

type causeKind uint8

const (
	noCause causeKind = iota
	// A hangUp follows from most other causes, and counts only without one.
	hangUp
	// A helperFailed says that the hang-up was that of a download which git started by itself.
	helperFailed
	ownFault
	notOnRemote
	noShallow
	noPushOptions
	protocolForbidden
	refused
	denied
	transient
	rateLimited
)

var kindOfFailure = map[vcs.Failure]causeKind{vcs.Refused: refused, vcs.Denied: denied, vcs.Transient: transient}

// A sentence is the start of a line, and how to read its parts. Free text, such as a URL, a file's name or what
// a server prints after "remote:", is never searched for words.
type sentence struct {
	pattern *regexp.Regexp
	read    func(parts []string) cause
}

var sentences = sync.OnceValue(func() []sentence {
	read := func(pattern string, read func([]string) cause) sentence {
		return sentence{regexp.MustCompile(`^(?:` + pattern + `)`), read}
	}
	git := func(kind causeKind, pattern string) sentence {
		return read(`(?:fatal|error): (?:`+pattern+`)`, func([]string) cause { return cause{kind: kind} })
	}
	return []sentence{
		read(`fatal: unable to access '\S*': (.*)`, func(parts []string) cause { return readCurl(parts[1]) }),
		read(`error: RPC failed;(?: HTTP (\d+))?`, func(parts []string) cause { return readStatus(parts[1]) }),
		read(`error: .* \(curl_result = \d+, http_code = (\d+)`, func(parts []string) cause { return readStatus(parts[1]) }),
		read(`fatal: rate limited by '\S*', please try again (?:in (\d+) seconds|later)`, readRateLimit),
		read(`fatal: could not read (?:Username|Password) for '(\S*)'`, func(parts []string) cause { return cause{kind: denied, loginFor: parts[1]} }),
		git(denied, `Authentication failed for '|unable to get password from user|Cannot prompt because`),
		git(notOnRemote, `couldn't find remote ref |no such remote ref |Server does not allow request for unadvertised object |`+
			`Remote branch \S+ not found in upstream |(?:remote error: |git )upload-pack: not our ref `),
		git(noShallow, `dumb http transport does not support shallow|Server does not support (?:shallow|--deepen)`),
		git(noPushOptions, `the receiving end does not support push options`),
		git(refused, `remote error: |repository '.*' (?:not found|does not exist)$|'.*' does not appear to be a git repository$|transport 'file' not allowed`),
		git(protocolForbidden, `transport '\w+' not allowed`),
		git(ownFault, `.*[:.] (?:No space left on device|Disk quota exceeded|File too large|Read-only file system|Out of diskspace)$|`+
			`cannot lock ref |some local refs could not be updated|fetching ref \S+ failed|Unable to create '.*\.lock': File exists|`+
			`insufficient permission for adding|could not create (?:work tree|leading)|detected dubious ownership`),
		git(transient, `unable to look up \S+ \(port \d+\) \(Temporary failure in name resolution\)`),
		read(`\S+\[\d+: \S+\]: errno=(?:Connection|Operation) timed out$`, func([]string) cause { return cause{kind: transient} }),
		git(hangUp, `early EOF|[tT]he remote end hung up|unexpected disconnect|\d+ bytes of (?:body are still expected|length header were received)|`+
			`(?:(?:read|write) error|packet write(?: with format)? failed|unable to write \w+ packet): (?:Connection reset by peer|Broken pipe|Connection timed out)$`),
		read(`(?:fetch|send)-pack: unexpected disconnect`, func([]string) cause { return cause{kind: hangUp} }),
		git(helperFailed, `could not fetch \w+ from promisor remote|clone of '.*' into submodule path `),
		read(`(?:Error downloading object: .*\([0-9a-f]{64}\): )?(?:batch response|batch request|LFS): (.*)`, func(parts []string) cause { return readLFS(parts[1]) }),
	}
})

func readLine(line string) cause {
	for _, s := range sentences() {
		if parts := s.pattern.FindStringSubmatch(line); parts != nil {
			return s.read(parts)
		}
	}
	if failure, isSSH := openssh.Cause(line); isSSH {
		return cause{kind: kindOfFailure[failure]}
	}
	if openssh.IsHangUp(line) {
		return cause{kind: hangUp}
	}
	return cause{}
}

// findCause returns the last cause in git's messages, and its line. Hooks and banners have spoken before that.
// A hang-up is transient if the transfer is known to have had a remote.
func findCause(lines []string, hasRemote bool) (found cause, at int) {
	var hasHungUp bool
	for i, line := range slices.Backward(lines) {
		switch c := readLine(line); c.kind {
		case noCause:
		case hangUp:
			hasHungUp = true
		case helperFailed:
			hasRemote = true
		default:
			return c, i
		}
	}
	if hasHungUp && hasRemote {
		found.kind = transient
	}
	return found, -1
}

// readStatus reads the status of an HTTP request which failed. With none, or a good one, the answer broke off.
func readStatus(text string) cause {
	switch status, _ := strconv.Atoi(text); {
	case status == 401:
		return cause{kind: denied}
	case status == 429:
		return cause{kind: rateLimited}
	case status < 300, status == 408, status >= 500 && status != 501 && status != 505:
		return cause{kind: transient}
	default:
		return cause{kind: refused}
	}
}

func readRateLimit(parts []string) cause {
	seconds, _ := strconv.ParseInt(parts[1], 10, 32)
	return cause{kind: rateLimited, wait: time.Duration(seconds) * time.Second}
}

// readCurl reads curl's own text. The only outside words in it are hosts' names, which have no spaces.
func readCurl(text string) cause {
	for _, lead := range []string{"The requested URL returned error: ", "CONNECT tunnel failed, response ", "Received HTTP code "} {
		if rest, ok := strings.CutPrefix(text, lead); ok {
			status, _, _ := strings.Cut(rest, " ")
			return readStatus(status)
		}
	}
	return readBreak(text)
}

// readLFS reads the reason that git-lfs gives, which may be a server's message, Go's or ssh's.
func readLFS(text string) cause {
	starts := func(leads ...string) bool {
		return slices.ContainsFunc(leads, func(lead string) bool { return strings.HasPrefix(text, lead) })
	}
	switch {
	case starts("Git credentials for "):
		url, _, _ := strings.Cut(strings.TrimPrefix(text, "Git credentials for "), " ")
		return cause{kind: denied, loginFor: url}
	case starts("Authentication required", "too many authentication attempts"):
		return cause{kind: denied}
	case starts("Rate limit exceeded"):
		return cause{kind: rateLimited}
	case starts("Fatal error: Server error"):
		return cause{kind: transient}
	case starts(`Get "`, `Post "`, `Put "`):
		_, reason, _ := strings.Cut(text, `": `)
		return readBreak(reason)
	}
	text, _, _ = strings.Cut(text, ": exit status ")
	if failure, isSSH := openssh.Cause(strings.TrimSuffix(text, ": signal: terminated")); isSSH {
		return cause{kind: kindOfFailure[failure]}
	}
	return cause{}
}

// breaks are how curl and Go's client say that a connection broke, in lower case.
var breaks = []string{
	"connection reset", "timed out", "timeout was reached", "i/o timeout", "handshake timeout", "operation too slow",
	"empty reply from server", "recv failure", "send failure", "transfer closed", "broken pipe", "connection closed",
	"connection died", "non-properly terminated", "unexpected eof", "was not closed cleanly", "error in the http2 framing",
	"temporary failure in name resolution",
}

func readBreak(text string) cause {
	text = strings.ToLower(text)
	if text == "eof" || slices.ContainsFunc(breaks, func(words string) bool { return strings.Contains(text, words) }) {
		return cause{kind: transient}
	}
	return cause{kind: refused}
}

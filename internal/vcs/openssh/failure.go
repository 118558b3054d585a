package openssh

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

type sentence struct {
	pattern *regexp.Regexp
	failure vcs.Failure
}

// Each pattern is a whole line, so that a host's name or a server's banner cannot pass for one.
var sentences = sync.OnceValue(func() []sentence {
	say := func(failure vcs.Failure, pattern string) sentence {
		return sentence{regexp.MustCompile(`^(?:` + pattern + `)$`), failure}
	}
	return []sentence{
		say(vcs.Denied, `(\S+: )?Permission denied \([\w,@.-]*\)\.?|Host key verification failed\.?|`+wantsPassword+`|`+wantsPassphrase),
		say(vcs.Denied, `Received disconnect from \S+ port [\d:]+ Too many authentication failures.*`),
		say(vcs.Denied, `FATAL ERROR: (Cannot (answer interactive prompts|confirm a host key) in batch mode|No supported authentication methods.*)`),
		say(vcs.Transient, `ssh: connect to host \S+ port \d+: (Connection|Operation) timed out`),
		say(vcs.Refused, `ssh: (connect to host \S+ port \d+|Could not resolve hostname \S+): .*`),
	}
})

var hangUp = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^((kex|ssh)_exchange_identification: .*|Connection (closed|reset) by \S+( port \d+)?|` +
		`Connection to \S+ (closed by remote host\.|port \d+ timed out)|Connection timed out during banner exchange|` +
		`(client_loop: send disconnect|packet_write_wait|ssh_dispatch_run_fatal|Read from remote host \S+): .*|` +
		`Timeout, server \S+ not responding\.)$`)
})

// Cause reads a line in which ssh says why it gave up. It reports false for any other line.
func Cause(line string) (vcs.Failure, bool) {
	for _, s := range sentences() {
		if s.pattern.MatchString(line) {
			return s.failure, true
		}
	}
	return 0, false
}

// IsHangUp reports whether ssh says in line that the connection is gone. That also follows other causes.
func IsHangUp(line string) bool { return hangUp().MatchString(line) }

// sharingComplaints are how the lines begin in which ssh complains of a shared connection.
var sharingComplaints = []string{
	"mux_client_", "muxclient: ", "muxserver_listen: ", "unix_listener: ", "mm_send_fd: ", "Control socket connect(", "Master refused ",
	// The ssh that logged in asks its own master for a session like any other, and gives up if they have taken all.
	"Failed to connect to new control master",
}

// IsSessionRefusal reports whether ssh says in line that the server allows no further session on the shared connection.
func IsSessionRefusal(line string) bool {
	return line == "mux_client_request_session: session request failed: Session open refused by peer"
}

// IsAboutSharing reports whether ssh complains in line of a shared connection. It then makes one of its own, or
// the transfer is made again on one, so the user need not hear of it.
func IsAboutSharing(line string) bool {
	return slices.ContainsFunc(sharingComplaints, func(start string) bool { return strings.HasPrefix(line, start) })
}

package gitrun

import (
	"errors"
	"reflect"
	"testing"
	"time"

	"github.com/scmproj/git-scmproj/internal/sys/proc"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

func TestFailuresAreToldApart(t *testing.T) {
	const access = "fatal: unable to access 'https://example.com/x/': "
	for said, want := range map[string]vcs.NetworkError{
		access + "The requested URL returned error: 503":                                 {Failure: vcs.Transient, Reason: "The requested URL returned error: 503"},
		access + "The requested URL returned error: 403":                                 {Failure: vcs.Refused, Reason: "The requested URL returned error: 403"},
		access + "Could not resolve host: example.com":                                   {Failure: vcs.Refused, Reason: "Could not resolve host: example.com"},
		"Cloning into 'x'...\nerror: RPC failed; curl 56\nmore\nfatal: early EOF":        {Failure: vcs.Transient, Reason: "RPC failed; curl 56; early EOF"},
		"Host key verification failed.\nfatal: Could not read from remote repository.\n": {Failure: vcs.Denied, Reason: "Host key verification failed"},
	} {
		want.URL = "https://me:***@example.com/x"
		got, _ := errors.AsType[*vcs.NetworkError](Git{}.explain("https://me:secret@example.com/x", &proc.ExitError{Stderr: said}))
		same(t, got, &want)
	}
}

func TestOnlyTheProgramThatFailedIsBelieved(t *testing.T) {
	const (
		access = "fatal: unable to access 'https://example.com/timed-out/error:503/': "
		gone   = "\nfatal: Could not read from remote repository."
		object = "Error downloading object: timed out.bin (2c26b46): Smudge error: Error downloading timed out.bin " +
			"(2c26b46b68ffc68ff99b453c1d30413413422d706483bfa0f98a5e886266e7ae): "
	)
	for want, messages := range map[vcs.Failure][]string{
		vcs.Refused: {
			"fatal: '/srv/connection reset.git' does not appear to be a git repository" + gone,
			"remote: The connection timed out, or: No space left on device\nfatal: repository 'https://example.com/x/' not found",
			"Idle sessions are timed out. Permission denied (see the rules).\nERROR: Repository not found." + gone,
			"error: RPC failed; HTTP 413 curl 22 The requested URL returned error: 413\nfatal: the remote end hung up unexpectedly",
			"fatal: remote error: authentication failed, early EOF",
			access + "Failed to connect to timeout.example.com port 443 after 0 ms: Couldn't connect to server",
			"ssh: connect to host example.com port 22: Connection refused" + gone,
			object + "[2c26b46] Object does not exist on the server",
		},
		vcs.Transient: {
			"remote: Repository not found in the cache; certificate renewed\n" + access + "The requested URL returned error: 502",
			"fatal: unable to access 'https://certificate.example.com/x/': Recv failure: Connection reset by peer",
			access + "The requested URL returned error: 403\nerror: RPC failed; curl 18 transfer closed\nfatal: early EOF",
			"kex_exchange_identification: read: Connection reset by peer\nConnection reset by 192.0.2.1 port 22" + gone,
			"ssh: connect to host example.com port 22: Connection timed out" + gone,
			object + `batch response: Post "https://example.com/x": read tcp 192.0.2.1:1->192.0.2.2:443: read: connection reset by peer`,
		},
		vcs.Denied: {
			"git@example.com: Permission denied (publickey,password).\r\nConnection closed by 192.0.2.1 port 22" + gone,
			"fatal: could not read Username for 'https://example.com': terminal prompts disabled",
			"batch response: Git credentials for https://example.com/x not found.",
			"batch request: git@example.com: Permission denied (publickey).: exit status 255",
		},
	} {
		for _, said := range messages {
			if err := (Git{}).explain("https://example.com/x", &proc.ExitError{Stderr: said}); !vcs.FailedAs(err, want) {
				t.Errorf("want a failure of kind %d, not %#v, for:\n%s", want, err, said)
			}
		}
	}
}

func TestARateLimitIsReadWithItsLength(t *testing.T) {
	for said, want := range map[string]time.Duration{
		"fatal: rate limited by 'https://example.com/x/', please try again in 14 seconds":         14 * time.Second,
		"fatal: rate limited by 'https://example.com/x/', please try again later":                 0,
		"fatal: unable to access 'https://example.com/x/': The requested URL returned error: 429": 0,
	} {
		got, _ := errors.AsType[*vcs.NetworkError](Git{}.explain("https://example.com/x", &proc.ExitError{Stderr: said}))
		same(t, *got, vcs.NetworkError{URL: got.URL, Reason: got.Reason, Failure: vcs.Transient, IsRateLimit: true, RetryAfter: want})
	}
}

func TestAFaultOfThisMachineIsNoNetworkError(t *testing.T) {
	for said, url := range map[string]string{
		"fatal: write error: No space left on device\nfatal: early EOF":    "https://example.com/x",
		"fatal: the remote end hung up unexpectedly\nsmudge filter failed": "",
	} {
		exit := &proc.ExitError{Stderr: said}
		same(t, Git{}.explain(url, exit), error(exit))
	}
}

func TestProgressIsReportedAndMessagesAreKept(t *testing.T) {
	var heard []vcs.Transfer
	watch := &transferWatch{report: func(transfer vcs.Transfer) { heard = append(heard, transfer) }}
	for _, chunk := range []string{
		"remote: Counting objects: 5% (1/20)\rremote: Total 20 (delta 0)\nReceiving obj", "ects: 45% (9/20), 1.50 MiB | 2.00 MiB/s\r",
		"Resolving deltas: 100% (3/3), done.\nremote: Hello    \nfatal: the end",
	} {
		_, _ = watch.Write([]byte(chunk))
	}
	same(t, heard, []vcs.Transfer{{Phase: "counting"}, {Phase: "receiving", Bytes: 3 << 19}, {Phase: "resolving", Bytes: 3 << 19}})
	same(t, watch.messages(), "remote: Hello\nfatal: the end")
}

func same[T any](t *testing.T, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

package gitrun

import (
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/scmproj/git-scmproj/internal/sys/proc"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// FuzzTransferMessages reads git's standard error, much of which a server or a hook may have written.
func FuzzTransferMessages(f *testing.F) {
	for _, seed := range []string{
		"remote: Counting objects: 5% (1/20)\rReceiving objects: 45% (9/20), 1.50 MiB | 2.00 MiB/s\rfatal: early EOF\n",
		"remote: Hello\nfatal: unable to access 'https://example.com/x/': The requested URL returned error: 503",
		"warning: rate limited, waiting 3 seconds\nfatal: rate limited by 'https://example.com/x/', please try again in 14 seconds",
		"warning: rate limited, waiting 9999999999 seconds\n",
		"12:34:56.789012 trace: run\ngit@example.com: Permission denied (publickey).\r\n",
		"batch response: Git credentials for https://example.com/x not found.",
	} {
		f.Add(seed, uint8(7))
	}
	f.Fuzz(func(t *testing.T, said string, cut uint8) {
		watch := func(chunks ...string) string {
			w := &transferWatch{
				report: func(progress vcs.Transfer) { same(t, progress.Bytes >= 0, true) },
				alive:  func(pause time.Duration) { same(t, pause >= 0, true) },
			}
			for _, chunk := range chunks {
				_, _ = w.Write([]byte(chunk))
			}
			return w.messages()
		}
		at := min(int(cut), len(said))
		messages := watch(said)
		same(t, watch(said[:at], said[at:]), messages)
		same(t, len(messages) <= len(said), true)

		exit := &proc.ExitError{Stderr: withoutTrace(messages)}
		err := Git{}.explain("https://me:secret@example.com/x", exit)
		if failed, isNetwork := errors.AsType[*vcs.NetworkError](err); isNetwork {
			same(t, failed.Reason != "" && failed.RetryAfter >= 0 && !strings.Contains(failed.URL, "secret"), true)
		} else {
			same(t, err, error(exit))
		}
	})
}

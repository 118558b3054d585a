package gitrun

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/scmproj/git-scmproj/internal/sys/proc"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// FuzzTransferMessages reads git's standard error, much of which a server or a hook may have written. The
// same text stands for git's log of events, and for its version.
func FuzzTransferMessages(f *testing.F) {
	for _, seed := range []string{
		"remote: Counting objects: 5% (1/20)\rReceiving objects: 45% (9/20), 1.50 MiB | 2.00 MiB/s\rfatal: early EOF\n",
		"remote: Hello\nfatal: unable to access 'https://example.com/x/': The requested URL returned error: 503",
		"warning: rate limited, waiting 3 seconds\nfatal: rate limited by 'https://example.com/x/', please try again in 14 seconds",
		"warning: rate limited, waiting 9999999999 seconds\n",
		"12:34:56.789012 trace: run\ngit@example.com: Permission denied (publickey).\r\n",
		"batch response: Git credentials for https://example.com/x not found.",
		`{"event":"child_start","sid":"a","child_id":1,"child_class":"hook"}` + "\n" + `{"event":"child_exit","sid":"a","child_id":1,"code":1}` + "\n{",
		"2.39.5.windows.1",
	} {
		f.Add(seed, uint8(7))
	}
	events := filepath.Join(f.TempDir(), "events")
	f.Fuzz(func(t *testing.T, said string, cut uint8) {
		same(t, os.WriteFile(events, []byte(said), 0o600), nil)
		same(t, eventLog(events).hookFailed() && strings.Count(said, "\n") < 2, false)
		isNewEnough, _ := isVersionAtLeast(said, oldestMajor, oldestMinor)
		same(t, isNewEnough && !strings.Contains(said, "."), false)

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

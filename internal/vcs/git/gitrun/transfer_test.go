package gitrun

import (
	"errors"
	"reflect"
	"testing"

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
		got, _ := errors.AsType[*vcs.NetworkError](Git{}.Explain("https://me:secret@example.com/x", &proc.ExitError{Stderr: said}))
		same(t, got, &want)
	}
}

func TestAFaultOfThisMachineIsNoNetworkError(t *testing.T) {
	for said, url := range map[string]string{
		"fatal: write error: No space left on device\nfatal: early EOF":    "https://example.com/x",
		"fatal: the remote end hung up unexpectedly\nsmudge filter failed": "",
	} {
		exit := &proc.ExitError{Stderr: said}
		same(t, Git{}.Explain(url, exit), error(exit))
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

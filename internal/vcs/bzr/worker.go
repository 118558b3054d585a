package bzr

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"github.com/scmproj/git-scmproj/internal/sys/proc"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/openssh"
)

// A worker is one running brz. It answers one request at a time.
type worker struct {
	version  string
	requests *os.File
	replies  chan reply
	stderr   transcript
	stop     context.CancelFunc
	// ended is closed when the process is gone, and with it every lock that it could release.
	ended chan struct{}
}

var errWorkerEnded = errors.New("brz ended unexpectedly")

// startWorker returns once Breezy has loaded the worker's package.
func (p *pool) startWorker(ctx context.Context, onTerminal bool) (*worker, error) {
	runner := p.runner
	name, err := findProgram(runner)
	if err != nil {
		return nil, err
	}
	dir, err := unpackWorker()
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(dir) }()

	var silence openssh.Silence
	if !onTerminal {
		silence = p.ssh.Silence(ctx, runner, openssh.CanAsk(runner))
	}
	w, err := launch(ctx, runner, silence.End, proc.Command{
		Dir:        dir,
		Name:       name,
		Args:       []string{"--no-aliases", "-Olocks.steal_dead=True", "scmproj-worker"},
		Env:        append(workerEnvironment(), silence.Env...),
		Foreground: onTerminal,
	})
	if err != nil {
		return nil, err
	}
	greeting, err := w.await(ctx, request{})
	if errors.Is(err, errWorkerEnded) {
		return nil, whyNotStarted(runner, name, w.stderr.take())
	}
	if err == nil {
		err = json.Unmarshal(greeting, &w.version)
	}
	if err != nil {
		w.kill()
		return nil, err
	}
	return w, nil
}

func workerEnvironment() []string {
	prepend := func(variable, item string) string {
		return strings.TrimSuffix(variable+"="+item+string(os.PathListSeparator)+os.Getenv(variable), string(os.PathListSeparator))
	}
	return []string{
		prepend("BRZ_PLUGINS_AT", "scmproj_worker@."),
		// The worker has merge hooks of its own, which the installed plugin would forestall.
		prepend("BRZ_DISABLE_PLUGINS", pluginName),
		// File names are UTF-8 in a branch, whatever the locale says.
		"PYTHONUTF8=1", "LC_ALL=C.UTF-8",
	}
}

// launch starts a process that outlives ctx, since later requests have contexts of their own. It calls done at its end.
func launch(ctx context.Context, runner *proc.Runner, done func(), command proc.Command) (*worker, error) {
	stdin, requests, err := os.Pipe()
	if err != nil {
		done()
		return nil, err
	}
	replies, stdout := io.Pipe()
	lifetime, stop := context.WithCancel(context.WithoutCancel(ctx))
	w := &worker{requests: requests, replies: make(chan reply), stop: stop, ended: make(chan struct{})}
	command.Stdin, command.Stdout, command.Stderr = stdin, stdout, &w.stderr
	go func() {
		if _, err := runner.Run(lifetime, command); err != nil && proc.ExitCode(err) < 0 {
			_, _ = fmt.Fprintln(&w.stderr, err)
		}
		_ = errors.Join(stdin.Close(), requests.Close(), stdout.Close())
		done()
		close(w.ended)
	}()
	go w.read(lifetime, replies)
	return w, nil
}

// read passes on each reply. Other lines come from plugins that print while they load.
func (w *worker) read(lifetime context.Context, replies io.Reader) {
	defer close(w.replies)
	lines := bufio.NewReader(replies)
	for {
		line, err := lines.ReadBytes('\n')
		if err != nil {
			return
		}
		var r reply
		if json.Unmarshal(line, &r) != nil {
			continue
		}
		select {
		case w.replies <- r:
		case <-lifetime.Done():
		}
	}
}

// do sends a request and waits for its result.
func (w *worker) do(ctx context.Context, req request) (json.RawMessage, error) {
	line, err := json.Marshal(req)
	if err != nil {
		return nil, err
	}
	w.stderr.take()
	// If the worker has gone, await says so with its last words.
	_, _ = w.requests.Write(append(line, '\n'))
	result, err := w.await(ctx, req)
	if errors.Is(err, errWorkerEnded) {
		return nil, fmt.Errorf("%w: %s", err, lastLine(w.stderr.take()))
	}
	return result, err
}

func (w *worker) await(ctx context.Context, req request) (json.RawMessage, error) {
	report := vcs.Progress(ctx)
	for {
		var stalled <-chan time.Time
		if req.stall > 0 {
			stalled = time.After(req.stall)
		}
		select {
		case <-ctx.Done():
			w.kill()
			return nil, context.Cause(ctx)
		case <-stalled:
			w.kill()
			return nil, networkError(req.url, vcs.Transient, "the transfer stalled: nothing came for "+req.stall.String())
		case r, running := <-w.replies:
			switch {
			case !running:
				w.kill()
				return nil, errWorkerEnded
			case r.Failure != nil:
				return nil, r.Failure.asError(req.url, w.stderr.take())
			case r.Progress == nil:
				return r.Result, nil
			case report != nil && req.url != "":
				report(vcs.Transfer{Phase: "receiving", Bytes: *r.Progress})
			}
		}
	}
}

func (w *worker) isRunning() bool {
	select {
	case <-w.ended:
		return false
	default:
		return true
	}
}

// kill interrupts the worker and waits until it writes no more.
func (w *worker) kill() {
	w.stop()
	<-w.ended
}

// A transcript collects what a worker says on standard error.
type transcript struct {
	mutex sync.Mutex
	text  bytes.Buffer
}

func (t *transcript) Write(p []byte) (int, error) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	return t.text.Write(p)
}

// take returns what was said since the last call.
func (t *transcript) take() string {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	defer t.text.Reset()
	return t.text.String()
}

package bzr

import (
	"context"
	"encoding/json"
	"runtime"
	"sync"
	"time"

	"github.com/scmproj/git-scmproj/internal/sys/proc"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs/openssh"
)

const (
	// maxTransfers bounds the workers that wait on a network. Each takes some 50 MB.
	maxTransfers = 8
	// maxLocal bounds the others, which gain nothing from outnumbering the processors.
	maxLocal = 4
	// idleTime is how long a worker waits for another request.
	idleTime = 5 * time.Second
)

// A pool lends out workers, and starts one only when none is idle.
type pool struct {
	runner           *proc.Runner
	local, transfers chan struct{}
	ssh              openssh.Client

	mutex  sync.Mutex
	idle   []*worker
	expiry *time.Timer
}

func newPool(runner *proc.Runner) *pool {
	return &pool{
		runner:    runner,
		local:     make(chan struct{}, min(runtime.NumCPU(), maxLocal)),
		transfers: make(chan struct{}, maxTransfers),
	}
}

func (p *pool) do(ctx context.Context, req request) (result json.RawMessage, err error) {
	if req.OnTerminal {
		return p.doOnTerminal(ctx, req)
	}
	seats := p.local
	if !repourl.IsLocal(req.url) {
		seats = p.transfers
	}
	select {
	case seats <- struct{}{}:
		defer func() { <-seats }()
	case <-ctx.Done():
		return nil, context.Cause(ctx)
	}
	w, err := p.take(ctx)
	if err != nil {
		return nil, err
	}
	defer p.giveBack(w)
	p.trace(req)
	return w.do(ctx, req)
}

// doOnTerminal uses a worker of its own, as the others cannot reach the terminal.
func (p *pool) doOnTerminal(ctx context.Context, req request) (result json.RawMessage, err error) {
	err = p.runner.WithTerminal(func() error {
		w, err := p.startWorker(ctx, true)
		if err != nil {
			return err
		}
		defer w.kill()
		p.trace(req)
		result, err = w.do(ctx, req)
		return err
	})
	return result, err
}

// trace shows a request under -v, where the one command that started its worker would say little.
func (p *pool) trace(req request) {
	if p.runner.Trace != nil {
		p.runner.Trace(req.Dir, []string{"brz", "scmproj-worker", req.Operation, repourl.Mask(string(req.Args))})
	}
}

func (p *pool) version(ctx context.Context) (string, error) {
	w, err := p.take(ctx)
	if err != nil {
		return "", err
	}
	defer p.giveBack(w)
	return w.version, nil
}

func (p *pool) take(ctx context.Context) (*worker, error) {
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	p.mutex.Lock()
	for len(p.idle) > 0 {
		w := p.idle[len(p.idle)-1]
		p.idle = p.idle[:len(p.idle)-1]
		if w.isRunning() {
			p.mutex.Unlock()
			return w, nil
		}
	}
	p.mutex.Unlock()
	return p.startWorker(ctx, false)
}

func (p *pool) giveBack(w *worker) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.idle = append(p.idle, w)
	if p.expiry == nil {
		p.expiry = time.AfterFunc(idleTime, p.close)
	} else {
		p.expiry.Reset(idleTime)
	}
}

// close ends the idle workers. The pool can still be used.
func (p *pool) close() {
	p.mutex.Lock()
	idle := p.idle
	p.idle = nil
	p.mutex.Unlock()
	for _, w := range idle {
		w.kill()
	}
}

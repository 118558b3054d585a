package mirrors

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/scmproj/git-scmproj/internal/sys/parallel"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/vcs/trust"
)

// An Age says how old a view of a repository may be.
type Age uint8

// The ages. Under --offline all three settle for the cache.
const (
	// Cached fetches nothing, so its mirror must not be asked to Resolve. A repository on this
	// machine is seen as it is.
	Cached Age = iota
	// Recent fetches, and settles for the cache, with a warning, if that fails.
	Recent
	// Fresh fetches, or fails.
	Fresh
)

// A Pool opens repositories, and with no Git finds none. Its methods may be called in parallel.
type Pool struct {
	Git      *git.System
	Settings trust.Settings
	// Warn hears that an old copy stands in for a repository.
	Warn func(text string)
	// Watch, if set, is called around each fetch, to show its progress.
	Watch func(ctx context.Context, url string) (watched context.Context, done func())

	fetched, cached, glanced parallel.Memo[string, *git.Mirror]
	warned                   parallel.Memo[string, struct{}]
	opening                  sync.Mutex
	opened                   []*git.Mirror
	// interrupted is the Done of the context in which they were opened.
	interrupted <-chan struct{}
}

// Open returns the repository at url, which is not relative.
func (p *Pool) Open(ctx context.Context, url string, age Age) (*git.Mirror, error) {
	if p.Git == nil {
		return nil, git.ErrNotCached
	}
	p.opening.Lock()
	p.interrupted = ctx.Done()
	p.opening.Unlock()
	if age == Cached && !p.fetched.Has(url) {
		return p.glanced.Get(url, func() (*git.Mirror, error) { return p.keep(p.Git.Glance(ctx, url)) })
	}
	mirror, err := p.fetch(ctx, url)
	failed, isNetwork := errors.AsType[*vcs.NetworkError](err)
	if !isNetwork || age == Fresh && failed.Failure != vcs.Offline {
		return mirror, err
	}
	mirror, cacheErr := p.cached.Get(url, func() (*git.Mirror, error) { return p.keep(p.Git.CachedMirror(ctx, url)) })
	if cacheErr != nil {
		return nil, err
	}
	if age == Recent && failed.Failure != vcs.Offline {
		_, _ = p.warned.Get(url, func() (struct{}, error) {
			p.Warn(fmt.Sprintf("%v\nusing what was last fetched from there", err))
			return struct{}{}, nil
		})
	}
	return mirror, nil
}

func (p *Pool) fetch(ctx context.Context, url string) (*git.Mirror, error) {
	return p.fetched.Get(url, func() (*git.Mirror, error) {
		if p.Watch == nil {
			return p.keep(p.Git.Mirror(ctx, url))
		}
		watched, done := p.Watch(ctx, url)
		defer done()
		return p.keep(p.Git.Mirror(watched, url))
	})
}

func (p *Pool) keep(mirror *git.Mirror, err error) (*git.Mirror, error) {
	if err != nil {
		return nil, err
	}
	p.opening.Lock()
	defer p.opening.Unlock()
	p.opened = append(p.opened, mirror)
	return mirror, nil
}

// Close lets go of every repository that was opened.
func (p *Pool) Close() {
	parallel.Tidy(p.interrupted, p.opened)
	p.opened = nil
}

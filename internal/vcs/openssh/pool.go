package openssh

import (
	"context"
	"os"
	"sync"
	"time"
)

const (
	// maxSessions is sshd's default MaxSessions, and maxLogins is one below where its MaxStartups begins to drop them.
	maxSessions, maxLogins = 10, 9
	// maxLosses is after how many broken masters a server is taken not to bear sharing.
	maxLosses = 2
	// idleSeconds ends a master even if its sweeper was killed too.
	idleSeconds = 600
	// loginPoll is how often those who wait for a login look for its socket.
	loginPoll = 5 * time.Millisecond
)

// A pool has the connections of one command.
type pool struct {
	mutex sync.Mutex
	// logins counts for each host the transfers that are, or may be, logging in.
	logins   map[string]int
	accounts map[string]*account
	sockets  *socketDir
	// turnEnded is closed to wake those who wait.
	turnEnded chan struct{}
}

func (p *pool) wait(ctx context.Context, poll <-chan time.Time) {
	if p.turnEnded == nil {
		p.turnEnded = make(chan struct{})
	}
	turnEnded := p.turnEnded
	p.mutex.Unlock()
	defer p.mutex.Lock()
	select {
	case <-turnEnded:
	case <-poll:
	case <-ctx.Done():
	}
}

// An account is all that one login is good for: one command, destination and set of settings.
type account struct {
	master *master
	losses int
	// denial is why a login failed that had to be silent, while the user could still be asked.
	denial error
}

type master struct {
	socket          string
	sessions, limit int
	hasLoggedIn     bool
}

func (m *master) isUp() bool {
	if m != nil && !m.hasLoggedIn {
		_, err := os.Lstat(m.socket)
		m.hasLoggedIn = err == nil
	}
	return m != nil && m.hasLoggedIn
}

// Close ends the shared connections. Call it when no transfer runs.
func (c *Client) Close() {
	c.pool.mutex.Lock()
	defer c.pool.mutex.Unlock()
	if c.pool.sockets != nil {
		c.pool.sockets.remove()
	}
	c.pool.sockets, c.pool.accounts = nil, nil
}

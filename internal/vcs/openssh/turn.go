package openssh

import (
	"cmp"
	"context"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/scmproj/git-scmproj/internal/sys/proc"
)

// A Turn is one transfer's permission to use a host, on a shared connection or on its own.
type Turn struct {
	route    Route
	settings settings
	pool     *pool
	host     string
	// account is nil if nothing is shared. master is nil if this transfer has a connection of its own.
	account *account
	master  *master
	// logsIn is false for one that joins a master.
	logsIn bool
	ending sync.Once
}

func (c *Client) turnOn(ctx context.Context, runner *proc.Runner, route Route) *Turn {
	t := &Turn{route: route, pool: &c.pool, settings: c.settingsOf(ctx, runner, route)}
	t.host = cmp.Or(t.settings.value("hostname"), route.host())
	c.pool.mutex.Lock()
	defer c.pool.mutex.Unlock()
	if c.pool.accounts == nil {
		c.pool.accounts, c.pool.logins = map[string]*account{}, map[string]int{}
	}
	if key := route.Command + "\x00" + strings.Join(route.destination(), " ") + "\x00" + t.settings.text; route.MayShare && t.settings.allowSharing {
		t.account = cmp.Or(c.pool.accounts[key], &account{})
		c.pool.accounts[key] = t.account
	}
	return t
}

// IsLoggedIn reports whether a transfer on the route would now find a shared connection, and so need no prompt.
func (c *Client) IsLoggedIn(ctx context.Context, runner *proc.Runner, route Route) bool {
	t := c.turnOn(ctx, runner, route)
	c.pool.mutex.Lock()
	defer c.pool.mutex.Unlock()
	return t.account != nil && t.account.master.isUp()
}

// Await waits until the host has room for one more transfer. The first logs in, and the others wait to join it.
// If that login needs the user, one that may not ask gets its denial, and spares the server another.
func (c *Client) Await(ctx context.Context, runner *proc.Runner, route Route, mayAsk bool) (*Turn, error) {
	t, p := c.turnOn(ctx, runner, route), &c.pool
	p.mutex.Lock()
	defer p.mutex.Unlock()
	var awaited *master
	for ctx.Err() == nil {
		shared := t.liveAccount()
		var poll <-chan time.Time
		switch m := shared.master; {
		case m.isUp():
			if m.sessions < m.limit {
				t.master = m
				m.sessions++
				return t, nil
			}
		case shared.denial != nil && !mayAsk:
			return nil, shared.denial
		// Whoever has seen one login fail waits for no other: a host that is down would be tried by one at a time.
		case m != nil && (awaited == nil || awaited == m || mayAsk):
			awaited, poll = m, time.After(loginPoll)
		case p.logins[t.host] < maxLogins:
			t.logIn(runner, shared == t.account && m == nil)
			return t, nil
		}
		p.wait(ctx, poll)
	}
	return nil, context.Cause(ctx)
}

// liveAccount is an empty one if the turn shares nothing. It forgets a master that has ended by itself.
func (t *Turn) liveAccount() *account {
	if t.account == nil || t.account.losses >= maxLosses {
		return &account{}
	}
	if m := t.account.master; m.isUp() && m.sessions == 0 && !isListening(m.socket) {
		t.account.master = nil
	}
	return t.account
}

func (t *Turn) logIn(runner *proc.Runner, asMaster bool) {
	p := t.pool
	t.logsIn = true
	p.logins[t.host]++
	if asMaster && p.sockets == nil {
		p.sockets = newSocketDir(runner, programOf(t.route.Command))
	}
	if asMaster && p.sockets != nil {
		t.master = &master{socket: p.sockets.newSocket(), sessions: 1, limit: maxSessions}
		t.account.master = t.master
	}
}

// IsShared reports whether the transfer opens or joins a shared connection.
func (t *Turn) IsShared() bool { return t != nil && t.master != nil }

// HasJoined reports whether the transfer uses another's login.
func (t *Turn) HasJoined() bool { return t.IsShared() && !t.logsIn }

// HasLostMaster reports whether the shared connection was there, and is no more.
func (t *Turn) HasLostMaster() bool {
	t.pool.mutex.Lock()
	defer t.pool.mutex.Unlock()
	return t.master.isUp() && !isListening(t.master.socket)
}

// HidesProxy reports whether ssh keeps from us what its proxy says, as it does for a master.
func (t *Turn) HidesProxy() bool {
	return t.IsShared() && t.logsIn && t.settings.value("proxyjump")+t.settings.value("proxycommand") != ""
}

// Command adds to the route's command, or to one with more options, those of a shared connection.
func (t *Turn) Command(command string) string {
	options := []string{"ControlPath=" + t.master.socket}
	if t.logsIn {
		options = append(options, "ControlMaster=yes", "ControlPersist="+strconv.Itoa(idleSeconds))
		if t.settings.value("serveraliveinterval") == "0" {
			options = append(options, "ServerAliveInterval="+strconv.Itoa(t.route.KeepAlive))
		}
	}
	return t.route.withOptions(command, options)
}

// An Outcome is what a transfer has learnt of its connection.
type Outcome struct {
	// IsBroken is set if that stalled or broke, or the transfer was cut short.
	IsBroken bool
	// WasAnswered is set if the server was reached and took the login.
	WasAnswered bool
	// WasCrowdedOut is set if the server allowed no further session, so that ssh made a connection of its own.
	WasCrowdedOut bool
	// HasNoOtherWay is set if that failed too, as on a server that also allows few logins at a time.
	HasNoOtherWay bool
	// Denial is set if the login failed for want of a prompt that can still be made.
	Denial error
}

// End gives the turn back. Only the first call counts. A broken master takes no more transfers, and ends with its last.
func (t *Turn) End(outcome Outcome) {
	if t == nil {
		return
	}
	t.ending.Do(func() {
		if t.end(outcome) {
			endMaster(t.master.socket)
		}
	})
}

func (t *Turn) end(outcome Outcome) (endsMaster bool) {
	p, m, a := t.pool, t.master, t.account
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.turnEnded != nil {
		close(p.turnEnded)
		p.turnEnded = nil
	}
	if t.logsIn {
		p.logins[t.host]--
	}
	if m == nil {
		return false
	}
	if m.sessions--; outcome.WasCrowdedOut {
		// Each session may now be a login.
		m.limit = min(m.limit, maxLogins-1)
	}
	if outcome.HasNoOtherWay {
		m.limit = 1
	}
	switch {
	case a.master != m:
	case !m.isUp():
		if a.master, a.denial = nil, cmp.Or(outcome.Denial, a.denial); outcome.WasAnswered {
			a.losses = maxLosses
		}
	case outcome.IsBroken:
		a.master = nil
		a.losses++
	}
	return a.master != m && m.sessions == 0
}

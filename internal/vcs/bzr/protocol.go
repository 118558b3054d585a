package bzr

import (
	"encoding/json"
	"time"

	"github.com/scmproj/git-scmproj/internal/vcs"
)

// A request is one line to a worker. worker/serve.py is the other end.
type request struct {
	Operation string          `json:"operation"`
	Dir       string          `json:"dir"`
	Args      json.RawMessage `json:"args"`
	Fetched   fetched         `json:"fetched"`
	// Offline stops the worker where a local branch is a checkout of, or is stacked on, a remote one.
	Offline bool `json:"offline"`
	// OnTerminal lets the worker, and the ssh that it starts, ask the user for a login.
	OnTerminal bool `json:"onTerminal"`

	// url is the remote that the operation talks to, if any.
	url string
	// stall, unless zero, is how long the worker may go without progress.
	stall time.Duration
}

// fetched tells a worker what is known of the remotes, since Bazaar itself keeps no such record.
type fetched struct {
	Followed  vcs.Revision   `json:"followed"`
	Published []vcs.Revision `json:"published"`
}

// A reply is one line from a worker. Any number with Progress come before the one that ends a request.
type reply struct {
	Progress *int64          `json:"progress"`
	Result   json.RawMessage `json:"result"`
	Failure  *failure        `json:"failure"`
}

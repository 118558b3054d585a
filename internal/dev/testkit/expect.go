package testkit

import (
	"reflect"
	"time"
)

// A Reporter is the part of a test that notes a failure and goes on.
type Reporter interface {
	Helper()
	Errorf(format string, args ...any)
}

// Same fails the test unless the values are equal, and lets it go on.
func Same[Value any](t Reporter, what string, got, want Value) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s:\n got %+v\nwant %+v", what, got, want)
	}
}

// Patience is how long a test waits for an event. It is only reached when the test fails, so it suits the slowest machine.
const Patience = 2 * time.Minute

// Eventually waits until a condition holds, and reports false if it never did.
func Eventually(holds func() bool) bool {
	for deadline := time.Now().Add(Patience); time.Now().Before(deadline); time.Sleep(5 * time.Millisecond) {
		if holds() {
			return true
		}
	}
	return false
}

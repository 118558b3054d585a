//go:build linux && !amd64

package acceptance

import "testing"

func (*scene) disturbSteps(t *testing.T, _ int) {
	t.Skip("finding the steps reads the registers of amd64")
}

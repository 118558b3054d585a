package testkit

import (
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/scmproj/git-scmproj/internal/dev/testkit/forges"
	"github.com/scmproj/git-scmproj/internal/forge"
)

// ForgeOwner owns the upstreams on a sandbox's forge.
const ForgeOwner = "team"

// ServeForge puts a stand-in for GitHub before the sandbox's upstreams until the test ends. With the variables that it
// returns, git reaches them only through that, as their owner.
func (s *Sandbox) ServeForge() (server *forges.StandIn, env []string) {
	s.t.Helper()
	dir, err := os.MkdirTemp(s.Getenv("TMPDIR"), "forge")
	s.Check(err)
	server, err = forges.StartStandIn(forge.GitHub, dir, s.Env())
	s.Check(err)
	s.cleanup(server.Close)
	token, err := server.AddUser(ForgeOwner)
	s.Check(errors.Join(err, server.Share(ForgeOwner, s.Path(RemoteDir))))
	rewrites := "url." + strings.Replace(server.URL(), "://", "://"+ForgeOwner+":"+token+"@", 1) + "/" + ForgeOwner + "/.insteadOf"
	settings := [][2]string{
		{rewrites, s.Path(RemoteDir) + "/"}, {rewrites, "file://" + s.Path(RemoteDir) + "/"},
		{"scmproj." + server.URL() + ".forge", "github"}, {"protocol.http.allow", "always"},
	}
	env = []string{fmt.Sprint("GIT_CONFIG_COUNT=", len(settings))}
	for i, setting := range settings {
		env = append(env, fmt.Sprintf("GIT_CONFIG_KEY_%d=%s", i, setting[0]), fmt.Sprintf("GIT_CONFIG_VALUE_%d=%s", i, setting[1]))
	}
	return server, env
}

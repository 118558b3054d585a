//go:build unix

package acceptance

import (
	"crypto/rand"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/scmproj/git-scmproj/internal/dev/testkit"
	"github.com/scmproj/git-scmproj/internal/dev/testkit/loopback"
)

// An sshScene is a workspace whose components, c0 and on, are fetched from one sshd through a proxy.
type sshScene struct {
	*testkit.Sandbox
	t      *testing.T
	server *loopback.SSHServer
	proxy  *loopback.Proxy
	// keys has the files of ssh, and temp is the TMPDIR of our commands.
	keys, temp string
}

func newSSHScene(t *testing.T, count int, serverSettings ...string) *sshScene {
	t.Parallel()
	temp, err := os.MkdirTemp("/tmp", "")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = os.RemoveAll(temp) })
	s := &sshScene{Sandbox: testkit.New(t).With("TMPDIR="+temp, "SCMPROJ_CACHE=off"), t: t, temp: temp}
	var components []testkit.Component
	for i := range count {
		name := fmt.Sprint("c", i)
		components = append(components, testkit.Component{Name: name, URL: "file://" + s.Upstream(name).Dir})
	}
	s.Scmproj(".", "clone", s.Project("shop", components...).Dir, workspaceDir).Expect(0)
	s.server = s.ServeSSHWith(loopback.SSHOptions{Settings: serverSettings})
	s.proxy, s.keys = s.Proxy(s.server.URL), filepath.Dir(s.server.KnownHosts)
	s.MapURL("file://"+s.Path(testkit.RemoteDir), s.proxy.URL)
	s.Config("scmproj.retryDelay", "1ms")
	return s
}

// update returns how many connections it made. It must have no word of them, and leave none.
func (s *sshScene) update(faults ...loopback.Fault) int {
	s.t.Helper()
	s.Check(s.proxy.Plan(faults...))
	if result := s.Scmproj(workspaceDir, "update", "--jobs=16").Expect(0); strings.Contains(result.Stderr, "mux") {
		s.t.Error(result)
	}
	testkit.Same(s.t, "the sockets left", len(s.sockets()), 0)
	s.eventually("the connections end", func() bool { return s.proxy.Open() == 0 })
	return s.proxy.Connections()
}

func (s *sshScene) sockets() []string {
	found, _ := filepath.Glob(s.temp + "/scmproj-ssh-*")
	return found
}

func (s *sshScene) eventually(claim string, holds func() bool) {
	s.t.Helper()
	if !testkit.Eventually(holds) {
		s.t.Fatal("it never came that " + claim)
	}
}

// awaitSessions is a line for serveWith: each session waits until that many have begun.
func awaitSessions(count string) string {
	return `touch at-$$; for try in $(seq 2000); do test -e full -o $(ls at-* | wc -l) -ge ` + count + ` && break; sleep 0.05; done`
}

// serveWith has the server run a line of the shell before each command.
func (s *sshScene) serveWith(line string) {
	s.Write("forced", "#!/bin/sh\ncd "+s.Dir+"\n"+line+"\neval \"$SSH_ORIGINAL_COMMAND\"\n")
	s.Write(s.keys+"/sshd_config", s.Read(s.keys+"/sshd_config")+"ForceCommand "+s.Path("forced")+"\n")
}

func TestSSHStaysWithinTheServersLimits(t *testing.T) {
	s := newSSHScene(t, 12)
	// Once as many run as may, any further one gets a moment to show itself. Each then notes how many run.
	s.serveWith(awaitSessions("$(cat most)") + `; test -e full || sleep 0.2; touch full; ls at-* | wc -l >>counts; rm at-$$`)
	for _, c := range []struct {
		sharing           string
		most, connections int
	}{{"true", 10, 1}, {"false", 9, 12}} {
		s.Config("scmproj.shareSSH", c.sharing)
		s.Write("most", fmt.Sprint(c.most))
		testkit.Same(t, "connections", s.update(), c.connections)
		testkit.Same(t, "the most at once", s.Must(".", "sh", "-c", "sort -n counts | tail -1 | tr -d ' '"), fmt.Sprint(c.most))
		s.Must(".", "rm", "full", "counts")
	}
}

func TestSSHSharesOnlyWhatTheUserLeftOpen(t *testing.T) {
	s := newSSHScene(t, 2)
	config := s.Read(s.keys + "/ssh_config")
	for lines, want := range map[string]int{
		"Host elsewhere\nControlMaster no": 1, "ControlMaster no": 2, "Host 127.*\ncontrolpath=none": 2, "Match final all\nControlPersist no": 2,
		"IdentityFile .git/key": 2,
	} {
		s.Write(s.keys+"/ssh_config", config+lines+"\n")
		testkit.Same(t, lines, s.update(), want)
	}
	s.Write(s.keys+"/ssh_config", config)
	s.Write("bin/ssh", "#!/bin/sh\nexec "+s.server.Command+` "$@"`)
	for _, command := range []string{s.server.Command + " -S none", s.server.Command + " -o ControlMaster=no", s.Path("bin/ssh")} {
		s.Config("core.sshCommand", command)
		testkit.Same(t, command, s.update(), 2)
	}
}

func TestSSHSharesNoLoginBetweenKeysNorWithHooks(t *testing.T) {
	s := newSSHScene(t, 3)
	s.Git(workspaceDir+"/libs/c0", "config", "core.sshCommand", s.server.Command+" -i "+s.keys+"/host")
	testkit.Same(t, "connections for two keys", s.update(), 2)

	s.Upstream("c1").Commit(testkit.Files{"new": "1"})
	for _, hook := range []string{"reference-transaction", "post-checkout"} {
		s.Write(workspaceDir+"/libs/c1/.git/hooks/"+hook, "#!/bin/sh\nenv >>"+s.Path("inherited"))
	}
	s.update()
	testkit.Same(t, "a hook knows the socket", strings.Contains(s.Read("inherited"), "scmproj-ssh-"), false)

	// The second push URL leads to another port, which the connection to the first must not stand in for.
	other := s.Proxy(s.server.URL)
	for _, url := range []string{s.proxy.URL + "/c2.git", other.URL + "/copy.git"} {
		s.Git(workspaceDir+"/libs/c2", "config", "--add", "remote.origin.pushurl", url)
	}
	copied, mine := s.EmptyUpstream("copy"), s.Commit(workspaceDir+"/libs/c2", "Mine", nil)
	s.Scmproj(workspaceDir, "commit", "-m", "Pin").Expect(0)
	s.Scmproj(workspaceDir, "publish").Expect(0)
	testkit.Same(t, "the copy was pushed to by its own port", other.Connections() > 0 && copied.Rev("main") == mine, true)
}

func TestSSHAsksOnceAndBearsAServerWithFewSessions(t *testing.T) {
	s := newSSHScene(t, 4)
	config := s.Read(s.keys + "/sshd_config")
	s.Write(s.keys+"/sshd_config", config+"MaxSessions 1\n")
	s.serveWith(awaitSessions("2"))
	testkit.Same(t, "some made their own connection", s.update() > 1, true)

	s.Must(".", "sh", "-c", "rm at-*")
	// ssh runs this command once its socket listens, so others take the one session before the transfer that logged in.
	clientConfig := s.Read(s.keys + "/ssh_config")
	s.Write(s.keys+"/ssh_config", clientConfig+"PermitLocalCommand yes\nLocalCommand sleep 0.3\n")
	s.Config("scmproj.retries", "0")
	testkit.Same(t, "the first was turned away, and the others were too", s.update() > 1, true)

	s.Write(s.keys+"/ssh_config", clientConfig)
	s.Write(s.keys+"/sshd_config", config)
	s.Write(s.server.KnownHosts, "")
	s.Must(".", "ssh-keygen", "-q", "-p", "-a", "1", "-N", "sesame", "-f", s.keys+"/user")
	s.Check(s.proxy.Plan())
	s.Write("ask", "#!/bin/sh\necho asked >>"+s.Path("asked")+"\ncase $1 in *passphrase*) echo sesame ;; *) echo yes ;; esac")
	s.With("SSH_ASKPASS="+s.Path("ask"), "SSH_ASKPASS_REQUIRE=force").Scmproj(workspaceDir, "update").Expect(0)
	testkit.Same(t, "the questions for the host and the key", s.Read("asked"), "asked\nasked\n")
	testkit.Same(t, "a silent try and a login", s.proxy.Connections(), 2)
	prompts, _ := onTerminal(t, s.Sandbox, workspaceDir, map[string]string{"Enter passphrase": "sesame"}, "update")
	testkit.Same(t, "prompts on the terminal", len(prompts), 1)
}

func TestSSHQueuesWhereTheServerTakesNeitherSessionsNorLogins(t *testing.T) {
	s := newSSHScene(t, 6, "MaxSessions 3")
	s.serveWith("sleep 0.2")
	s.update(slices.Concat([]loopback.Fault{loopback.Pass}, slices.Repeat([]loopback.Fault{loopback.Reset}, 50))...)
}

func TestSSHOutlivesABrokenMaster(t *testing.T) {
	s := newSSHScene(t, 3)
	// On a busy machine a sound try can also run into the short timeout, so that one has tries to spare.
	for _, c := range []struct {
		fault            loopback.Fault
		retries, timeout string
	}{{loopback.ResetMidway, "1", "1m"}, {loopback.StallMidway, "10", "2s"}} {
		s.Config("scmproj.retries", c.retries)
		s.Config("scmproj.timeout", c.timeout)
		var noise strings.Builder
		for noise.Len() < 4*loopback.Midway {
			noise.WriteString(rand.Text())
		}
		tip := s.Upstream("c1").Commit(testkit.Files{"large": noise.String()})
		testkit.Same(t, "a new connection", s.update(c.fault) > 1, true)
		testkit.Same(t, "c1", s.Head(workspaceDir+"/libs/c1"), tip)
	}

	// A server that hangs up at a second session costs no retry.
	s.Config("scmproj.retries", "0")
	s.Config("scmproj.timeout", "1m")
	s.serveWith("mkdir seen-$PPID 2>/dev/null || { kill $PPID; exit; }")
	testkit.Same(t, "a connection each", s.update() >= 3, true)
}

func TestSSHLeavesNothingWhenWeAreEnded(t *testing.T) {
	s := newSSHScene(t, 2)
	s.serveWith("echo >>began; cat >/dev/null; exit")
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGKILL} {
		cmd := s.Command(workspaceDir, testkit.Binary(t), "update")
		wait := s.Start(cmd)
		// A session that began after the signal would write in the next round, or after the test.
		s.eventually("both sessions began", func() bool { return s.Exists("began") && s.Read("began") == "\n\n" })
		info, err := os.Stat(s.sockets()[0])
		s.Check(err)
		testkit.Same(t, "the mode of the sockets' directory", info.Mode().Perm(), 0o700)
		s.Check(cmd.Process.Signal(signal))
		wait()
		s.eventually("all is gone", func() bool { return s.proxy.Open()+len(s.sockets()) == 0 })
		s.Check(os.Remove(s.Path("began")))
	}
}

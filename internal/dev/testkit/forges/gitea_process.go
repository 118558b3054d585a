package forges

import (
	"errors"
	"fmt"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"
)

// StartGitea runs a real Gitea in a scratch directory of its own. Env is that of a test's account. Where the server's
// user cannot reach the first git on its PATH, the server takes the next.
func StartGitea(program string, env []string) (Server, error) {
	g := &giteaServer{env: env, client: &http.Client{Transport: &http.Transport{}, Timeout: giteaPatience}, tokens: map[string]string{}}
	if err := g.start(program); err != nil {
		g.Close()
		return nil, fmt.Errorf("cannot start Gitea: %w", err)
	}
	return g, nil
}

func (g *giteaServer) start(program string) (err error) {
	if g.account, err = giteaFindAccount(); err != nil {
		return err
	}
	if g.dir, err = g.account.makeScratch(); err != nil {
		return err
	}
	if g.program, err = g.account.runnable(program, g.dir); err != nil {
		return err
	}
	// Another test may take the port before Gitea does, or have forked while the program's copy was being written.
	for range 3 {
		if err = g.serve(); err == nil || !errors.Is(err, syscall.ETXTBSY) && !strings.Contains(err.Error(), "address already in use") {
			break
		}
	}
	if err != nil {
		return err
	}
	said, err := g.command("admin", "user", "create", "--admin", "--username", giteaAdmin, "--password", GiteaPassword,
		"--email", giteaAdmin+"@example.com", "--must-change-password=false").CombinedOutput()
	if err != nil {
		return fmt.Errorf("%w: %s", err, said)
	}
	return nil
}

func (g *giteaServer) command(args ...string) *exec.Cmd {
	cmd := exec.Command(g.program, append([]string{"--config", filepath.Join(g.dir, "app.ini")}, args...)...)
	cmd.Dir, cmd.SysProcAttr = g.dir, g.account.attributes()
	cmd.Env = slices.Concat(g.env, []string{
		"HOME=" + g.dir, "TMPDIR=" + filepath.Join(g.dir, "tmp"), "USER=" + g.account.name,
		"GITEA_WORK_DIR=" + g.dir, "GITEA_PROGRAM=" + g.program, "GOGC=400",
	})
	return cmd
}

// serve returns once the server answers.
func (g *giteaServer) serve() error {
	socket, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return err
	}
	socket.Close()
	g.url = "http://" + socket.Addr().String()
	_, port, _ := net.SplitHostPort(socket.Addr().String())
	if err := errors.Join(giteaWriteSettings(g.dir, port), g.account.own(g.dir)); err != nil {
		return err
	}
	log, err := os.Create(filepath.Join(g.dir, "gitea.log"))
	if err != nil {
		return err
	}
	defer log.Close()
	cmd := g.command("web")
	cmd.Stdout, cmd.Stderr = log, log
	if err := g.launch(cmd); err != nil {
		return err
	}
	return giteaAwait("its first answer", func() (bool, error) {
		select {
		case <-g.ended:
			said, _ := os.ReadFile(log.Name())
			return false, fmt.Errorf("%s: %s", cmd.ProcessState, said)
		default:
			return g.send(giteaCall{method: http.MethodGet, path: "/version"}) == nil, nil
		}
	})
}

func (g *giteaServer) launch(cmd *exec.Cmd) error {
	started, ended := make(chan error), make(chan struct{})
	go func() {
		// Linux kills the server when the thread that started it ends, so that thread must do nothing else.
		runtime.LockOSThread()
		defer close(ended)
		err := cmd.Start()
		if started <- err; err == nil {
			_ = cmd.Wait()
		}
	}()
	err := <-started
	g.process, g.ended = cmd.Process, ended
	return err
}

func (g *giteaServer) Close() {
	if g.process != nil {
		_ = g.process.Kill()
		<-g.ended
	}
	g.client.CloseIdleConnections()
	// A git that the server started may write for a moment longer.
	_ = giteaAwait("the end of its files", func() (bool, error) { return os.RemoveAll(g.dir) == nil, nil })
}

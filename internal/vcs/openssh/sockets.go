package openssh

import (
	"context"
	"encoding/binary"
	"io"
	"net"
	"os"
	"path/filepath"
	"strconv"
	"time"

	"github.com/scmproj/git-scmproj/internal/sys/proc"
)

// sweeper waits for the end of its input, which also comes if we are killed, and then ends the masters that are
// left. Once the directory has another name, no login that is under way can become one.
const sweeper = `trap '' HUP INT TERM PIPE; read -r _; test -d "$1" && mv "$1" "$1-" || exit 0; ` +
	`for s in "$1-"/*; do "$2" -F /dev/null -S "$s" -O exit none; done; rm -rf "$1-"`

// A socketDir is a private directory for the sockets of masters, which is ssh's word for a shared connection.
type socketDir struct {
	path string
	made int
	// leash is the sweeper's input.
	leash *os.File
	swept chan struct{}
}

// newSocketDir returns nil if there is no place for one.
func newSocketDir(runner *proc.Runner, ssh string) *socketDir {
	// A socket's path has at most 103 bytes on macOS, and ssh adds 17 to the one that it is given.
	const longestParent = 55
	parent := os.TempDir()
	if len(parent) > longestParent || !filepath.IsAbs(parent) || !isPlain(parent, "/") {
		parent = "/tmp"
	}
	path, err := os.MkdirTemp(parent, "scmproj-ssh-")
	if err != nil {
		return nil
	}
	input, leash, err := os.Pipe()
	if err != nil {
		_ = os.Remove(path)
		return nil
	}
	d := &socketDir{path: path, leash: leash, swept: make(chan struct{})}
	go func() {
		defer close(d.swept)
		defer input.Close()
		_, _ = runner.Run(context.Background(), proc.Command{Name: "sh", Args: []string{"-c", sweeper, "sh", path, ssh}, Stdin: input})
	}()
	return d
}

func (d *socketDir) newSocket() string {
	d.made++
	return filepath.Join(d.path, strconv.Itoa(d.made))
}

// remove ends the masters itself, which is quicker than leaving them to the sweeper.
func (d *socketDir) remove() {
	sockets, _ := os.ReadDir(d.path)
	for _, socket := range sockets {
		endMaster(filepath.Join(d.path, socket.Name()))
	}
	_ = os.RemoveAll(d.path)
	_ = d.leash.Close()
	<-d.swept
}

func isListening(socket string) bool {
	conn, err := net.Dial("unix", socket)
	return err == nil && conn.Close() == nil
}

// endMaster does what ssh -O exit does, in the words of OpenSSH's PROTOCOL.mux, and waits until the master is gone.
func endMaster(socket string) {
	const hello, version, terminate, requestID, size = 1, 4, 0x10000005, 0, 8
	const patience = 500 * time.Millisecond
	conn, err := net.Dial("unix", socket)
	if err != nil {
		return
	}
	defer conn.Close()
	_ = conn.SetDeadline(time.Now().Add(patience))
	if binary.Write(conn, binary.BigEndian, []uint32{size, hello, version, size, terminate, requestID}) == nil {
		_, _ = io.Copy(io.Discard, conn)
	}
}

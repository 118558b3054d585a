package loopback

import (
	"context"
	"fmt"
	"net"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
)

// SSHOptions set up an SSHServer.
type SSHOptions struct {
	// Daemon is the absolute path of sshd.
	Daemon string
	// StateDir is an empty directory for keys and settings.
	StateDir string
	// AsksPasswords offers a stranger to log in with a password, though none is right.
	AsksPasswords bool
	// Settings are further lines of sshd_config, such as "MaxSessions 2".
	Settings []string
}

// An SSHServer runs sshd for each connection, and admits the current user with a key of its own.
type SSHServer struct {
	*listener
	// URL stands for the served directory, and has no final slash.
	URL string
	// Command is a value for core.sshCommand that has the key and knows the host.
	Command string
	// KnownHosts and AuthorizedKeys are files. Empty one to be a stranger to the client or the server.
	KnownHosts, AuthorizedKeys string
	// Log is the file in which sshd notes each failed login.
	Log string
}

const daemonConfig = `HostKey "%[1]s/host"
AuthorizedKeysFile "%[1]s/user.pub"
SetEnv "HOME=%[1]s"
AcceptEnv GIT_PROTOCOL
PasswordAuthentication no
KbdInteractiveAuthentication no
PermitUserRC no
DisableForwarding yes
StrictModes no
UsePAM no
`

// clientConfig picks a key exchange that costs a tenth of the default.
const clientConfig = `IdentityFile "%[1]s/user"
IdentitiesOnly yes
IdentityAgent none
UserKnownHostsFile "%[1]s/known_hosts"
GlobalKnownHostsFile /dev/null
HostKeyAlias loopback
KexAlgorithms curve25519-sha256
`

// ServeSSH serves the repositories below root.
func ServeSSH(root string, options SSHOptions) (*SSHServer, error) {
	me, err := user.Current()
	if err != nil {
		return nil, err
	}
	dir := options.StateDir
	if err := writeSSHState(dir); err != nil {
		return nil, err
	}
	if os.Getuid() == 0 {
		// As root sshd needs this directory, which only its service would make.
		if err := os.MkdirAll("/run/sshd", 0o755); err != nil {
			return nil, err
		}
	}
	l, err := listen(func(ctx context.Context, conn *net.TCPConn) {
		socket, err := conn.File()
		if err != nil {
			return
		}
		defer socket.Close()
		daemon := exec.CommandContext(ctx, options.Daemon, "-i", "-f", filepath.Join(dir, "sshd_config"), "-E", filepath.Join(dir, "sshd.log"))
		if options.AsksPasswords {
			daemon.Args = append(daemon.Args, "-o", "PasswordAuthentication=yes")
		}
		for _, setting := range options.Settings {
			daemon.Args = append(daemon.Args, "-o", setting)
		}
		daemon.Stdin, daemon.Stdout = socket, socket
		_ = daemon.Run() // the client reports what went wrong
	})
	if err != nil {
		return nil, err
	}
	return &SSHServer{
		listener:       l,
		URL:            "ssh://" + me.Username + "@" + l.address() + root,
		Command:        "ssh -F '" + filepath.Join(dir, "ssh_config") + "'",
		KnownHosts:     filepath.Join(dir, "known_hosts"),
		AuthorizedKeys: filepath.Join(dir, "user.pub"),
		Log:            filepath.Join(dir, "sshd.log"),
	}, nil
}

func writeSSHState(dir string) error {
	for _, key := range []string{"host", "user"} {
		if out, err := exec.Command("ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", filepath.Join(dir, key)).CombinedOutput(); err != nil {
			return fmt.Errorf("ssh-keygen: %w: %s", err, out)
		}
	}
	hostKey, err := os.ReadFile(filepath.Join(dir, "host.pub"))
	if err != nil {
		return err
	}
	for name, text := range map[string]string{
		"sshd_config": fmt.Sprintf(daemonConfig, dir),
		"ssh_config":  fmt.Sprintf(clientConfig, dir),
		"known_hosts": "loopback " + string(hostKey),
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			return err
		}
	}
	return nil
}

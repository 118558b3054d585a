package forges

import (
	"io"
	"io/fs"
	"os"
	"os/user"
	"path/filepath"
	"strconv"
)

// A giteaAccount is the system's user who runs the server. Gitea refuses root, so nobody takes root's place.
type giteaAccount struct {
	name     string
	isNobody bool
	uid, gid int
}

func giteaFindAccount() (account giteaAccount, err error) {
	account.isNobody = os.Geteuid() == 0
	found, err := user.Current()
	if account.isNobody {
		found, err = user.Lookup("nobody")
	}
	if err != nil {
		return account, err
	}
	if account.name = found.Username; !account.isNobody {
		return account, nil
	}
	if account.uid, err = strconv.Atoi(found.Uid); err != nil {
		return account, err
	}
	account.gid, err = strconv.Atoi(found.Gid)
	return account, err
}

// canReach reports whether the account may run a program or enter a directory, whose path has no links.
func (a giteaAccount) canReach(path string) bool {
	if !a.isNobody {
		return true
	}
	info, err := os.Stat(path)
	return err == nil && info.Mode()&0o001 != 0 && (path == filepath.Dir(path) || a.canReach(filepath.Dir(path)))
}

// makeScratch makes a directory in the temporary one. If that is private, it takes the shared one above it, such as /dev/shm.
func (a giteaAccount) makeScratch() (string, error) {
	temporary, err := filepath.EvalSymlinks(os.TempDir())
	if err != nil {
		return "", err
	}
	for dir := temporary; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if info, err := os.Stat(dir); err == nil && a.canReach(dir) && (dir == temporary || info.Mode()&fs.ModeSticky != 0) {
			return os.MkdirTemp(dir, "gitea")
		}
	}
	return os.MkdirTemp("/tmp", "gitea")
}

// runnable returns the program's path or, if the account cannot reach that, the path of a copy in dir.
func (a giteaAccount) runnable(program, dir string) (string, error) {
	program, err := filepath.EvalSymlinks(program)
	if err != nil || a.canReach(program) {
		return program, err
	}
	from, err := os.Open(program)
	if err != nil {
		return "", err
	}
	defer from.Close()
	to, err := os.OpenFile(filepath.Join(dir, "gitea"), os.O_WRONLY|os.O_CREATE, 0o700)
	if err != nil {
		return "", err
	}
	defer to.Close()
	if _, err := io.Copy(to, from); err != nil {
		return "", err
	}
	return to.Name(), to.Close()
}

// own gives the account a directory and all in it.
func (a giteaAccount) own(dir string) error {
	if !a.isNobody {
		return nil
	}
	return filepath.WalkDir(dir, func(path string, _ fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		return os.Lchown(path, a.uid, a.gid)
	})
}

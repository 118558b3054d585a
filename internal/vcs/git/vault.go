package git

import (
	"cmp"
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitrun"
	"github.com/scmproj/git-scmproj/internal/vcs/vault"
)

// This file finds a URL's copy in the user's vault, and words what is wrong with it. vault_read.go downloads from there.

const vaultSetting = "scmproj.mirror"

// CloneFromVault makes this command read the vault at location, whatever the settings say, and take the branches
// of the root at rootURL as they are there. Call it before any download.
func (s *System) CloneFromVault(location, rootURL string) error {
	s.vaults.chosen, s.vaults.rootURL = asPath(location), rootURL
	if repourl.IsPath(s.vaults.chosen) {
		return vault.Check(s.vaults.chosen)
	}
	return nil
}

// RememberVault stores what CloneFromVault was told in the repository's settings.
func (r *Repository) RememberVault(ctx context.Context) error {
	if r.system.vaults.chosen == "" {
		return nil
	}
	return r.setConfig(ctx, vaultSetting, r.system.vaults.chosen)
}

// SpeakForRoot makes r's settings name the vault where the root's directory is no repository, as with west.
func (r *Repository) SpeakForRoot() { r.system.vaults.speaker.Store(r) }

// vaultLocation returns the vault's absolute path or its URL, or "". Only git's settings can name one.
func (s *System) vaultLocation(ctx context.Context) string {
	if s.vaults.chosen != "" {
		return s.vaults.chosen
	}
	root := s.options.Places.Root()
	location, _ := s.vaults.ofRoot.Get(root, func() (string, error) {
		at := s.nowhere()
		if repo, err := s.At(root); root != "" && err == nil {
			at = repo.site
		} else if repo := s.vaults.speaker.Load(); repo != nil {
			at = repo.site
		}
		config, _ := at.settings(ctx)
		location := asPath(config.Get(vaultSetting))
		if rest, isInHome := strings.CutPrefix(location, "~/"); isInHome {
			home, _ := os.UserHomeDir()
			location = filepath.Join(home, rest)
		}
		if location == "" {
			return "", nil
		}
		return repourl.From(cmp.Or(root, s.options.Dir), location), nil
	})
	return location
}

// A vaultCopy is one URL's repository in the vault, for one download. A nil one stands for no vault.
type vaultCopy struct {
	system                 *System
	location, url, address string
	// trouble says why it cannot be read. Lacking something is no trouble.
	trouble error
}

func (s *System) vaultCopyOf(ctx context.Context, url string) *vaultCopy {
	location := s.vaultLocation(ctx)
	if location == "" || url == "" {
		return nil
	}
	d := &vaultCopy{system: s, location: location, url: url, address: vault.Locate(location, url)}
	if down := s.vaults.down.Load(); down != nil {
		d.trouble = *down
	} else if d.isLocal() {
		d.trouble = vault.Check(location)
	}
	return d
}

func (d *vaultCopy) isLocal() bool { return repourl.IsPath(d.location) }

// isWorthAsking reports false where that is sure to fail.
func (d *vaultCopy) isWorthAsking() bool {
	return d != nil && d.trouble == nil && (!d.isLocal() || files.Exists(d.address))
}

// succeeded reports whether a download from the copy went well, and notes why not.
func (d *vaultCopy) succeeded(err error) bool {
	failed, isNetwork := errors.AsType[*vcs.NetworkError](err)
	switch {
	case err == nil:
		return true
	case d.isLocal():
		if pack := cutPack(d.address); pack != "" {
			d.trouble = vault.Damaged(d.location, pack, cutPackCause)
		} else if isNetwork && !errors.Is(err, gitrun.ErrNotOnRemote) {
			d.trouble = vault.Damaged(d.location, d.address, failed.Reason)
		} else if !isNetwork && !isUnknown(err) {
			d.trouble = vault.Damaged(d.location, d.address, err.Error())
		}
	case isNetwork && failed.Failure != vcs.Refused:
		// The other repositories need not wait for it too.
		d.trouble = refusal.New("cannot reach the mirror "+repourl.Mask(d.location)+": "+failed.Reason, "name another: git config "+vaultSetting+" DIR")
		d.system.vaults.down.Store(&d.trouble)
	}
	return false
}

// explain takes the outcome of asking the real remote for what the copy did not give, and adds what is wrong with the
// copy. If the remote has answered, that is only a warning.
func (d *vaultCopy) explain(err error) error {
	switch {
	case d == nil:
	case d.trouble != nil && isUnreachable(err):
		trouble := refusal.From(d.trouble)
		return refusal.New(trouble.Summary+"\nand "+err.Error(), trouble.Next)
	case d.trouble != nil:
		d.system.warn(d.trouble.Error())
	case isUnreachable(err):
		return notInVaultError{err, repourl.Mask(d.location)}
	}
	return err
}

// isUnreachable reports whether a remote gave no answer about its refs.
func isUnreachable(err error) bool {
	_, isNetwork := errors.AsType[*vcs.NetworkError](err)
	return isNetwork && !errors.Is(err, gitrun.ErrNotOnRemote)
}

// A notInVaultError is the failure to reach a remote for something that the vault lacks.
type notInVaultError struct {
	cause    error
	location string
}

func (e notInVaultError) Error() string {
	return e.cause.Error() + "\nand the mirror " + e.location + " lacks what is needed"
}

func (e notInVaultError) Unwrap() error { return e.cause }

// Advice implements refusal.Adviser.
func (e notInVaultError) Advice() string {
	dir := "DIR"
	if repourl.IsPath(e.location) {
		dir = refusal.Word(e.location)
	}
	return "add the revision to it, from a workspace that has it: git scmproj mirror " + dir + " REV"
}

package git

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/vault"
)

// A vault's repository names each mirrored commit below vaultPins, and what a branch or tag has lost below vaultKept.
const vaultPins, vaultKept = "refs/scmproj/pins/", "refs/scmproj/kept/"

// A Deposit is all that one repository of a vault must hold.
type Deposit struct {
	URL  string
	Pins []DepositPin
	// Names are the refs that components follow.
	Names []string
	// Floating are the branches whose tip a clone takes; "" is the default one. Each is held back at its newest pin,
	// since nothing has seen to what a later commit needs.
	Floating []string
}

// A DepositPin is a commit, and a repository that has it.
type DepositPin struct {
	Commit vcs.Revision
	Holder *Repository
}

// Deposited says what a Deposit came to.
type Deposited struct {
	IsNew, IsChanged, IsRepaired bool
	// Unreached is why the branches and tags are only those that the workspace knows, or nil.
	Unreached error
	// Lost are the refs that a repair could get from nowhere.
	Lost []string
	// KeptAs is where a repair has put the damaged repository.
	KeptAs string
	// Unmoved are the tags that stay as they were mirrored, though they are now elsewhere.
	Unmoved []string
}

// DepositOptions hold for all repositories of a vault.
type DepositOptions struct {
	Dir            string
	Repair, DryRun bool
}

// A depositing is a Deposit under way.
type depositing struct {
	Deposit
	Deposited
	DepositOptions
	repo *Repository
	// refs are the repository's, by their full names.
	refs map[string]vcs.Revision
}

// ReadVaultToo lets a refresh of the vault at dir read what that has already, unless the user has named another.
func (s *System) ReadVaultToo(ctx context.Context, dir string) {
	if s.vaultLocation(ctx) == "" && vault.Check(dir) == nil {
		s.vaults.chosen = dir
	}
}

// Deposit makes or refreshes one repository. The caller holds the vault's lock. No commit ever loses its last ref.
func (s *System) Deposit(ctx context.Context, options DepositOptions, deposit Deposit) (Deposited, error) {
	d := &depositing{Deposit: deposit, DepositOptions: options}
	place := vault.Locate(d.Dir, d.URL)
	d.use(ctx, s, place)
	if d.IsNew = !files.Exists(place); !d.IsNew {
		cause := d.damage(ctx)
		if d.IsRepaired = cause != nil; d.IsRepaired && !d.Repair || ctx.Err() != nil {
			return Deposited{}, cmp.Or(context.Cause(ctx), cause)
		}
	}
	var err error
	switch {
	case d.DryRun && (d.IsNew || d.IsRepaired):
	case d.IsNew || d.IsRepaired:
		err = d.build(ctx, place)
	default:
		err = d.fill(ctx)
	}
	return d.Deposited, err
}

// use picks the bare repository to work in. git gets the settings with which the workspace reaches the URL.
func (d *depositing) use(ctx context.Context, s *System, dir string) {
	d.repo = s.bare(dir)
	d.repo.traits.RunsNoHooks, d.repo.added = true, s.asCloneOf(ctx, d.URL, "").added
}

func (d *depositing) fill(ctx context.Context) (err error) {
	if d.refs, err = d.repo.fullRefs(ctx); err != nil {
		return err
	}
	if !d.DryRun {
		d.clearLeftovers()
	}
	offered := d.offer(ctx)
	d.keepTags(offered)
	if d.DryRun {
		d.IsChanged = len(d.missingPins()) > 0 || len(d.changes(ctx, offered)) > 0
		return nil
	}
	// What the workspace has need not be downloaded again.
	if err := d.takeWholePins(ctx); err != nil {
		return err
	}
	if err := d.takeOffer(ctx, offered); err != nil {
		return err
	}
	for _, pin := range d.missingPins() {
		if err := d.takePin(ctx, pin); err != nil {
			return err
		}
	}
	if err := d.takeTags(ctx, offered); err != nil {
		return err
	}
	for _, pin := range d.Pins {
		if err := d.takeLargeFiles(ctx, pin); err != nil {
			return err
		}
	}
	if err := d.setRefs(ctx, d.changes(ctx, offered)); err != nil {
		return err
	}
	if err := d.setHead(ctx, offered.head); err != nil {
		return err
	}
	// A web server with no git needs these lists. git leaves them alone if they are right.
	_, err = d.repo.run(ctx, "update-server-info")
	return err
}

func (d *depositing) missingPins() []DepositPin {
	return slices.DeleteFunc(slices.Clone(d.Pins), func(pin DepositPin) bool { return d.refs[vaultPins+string(pin.Commit)] != "" })
}

func (d *depositing) takeWholePins(ctx context.Context) error {
	byHolder := map[*Repository][]vcs.Revision{}
	for _, pin := range d.missingPins() {
		if pin.Holder.isWhole(ctx) {
			byHolder[pin.Holder] = append(byHolder[pin.Holder], pin.Commit)
		}
	}
	for holder, commits := range byHolder {
		if err := d.copyFrom(ctx, holder, commits...); err != nil {
			return err
		}
		if err := d.pin(ctx, commits...); err != nil {
			return err
		}
	}
	return nil
}

// takePin gets a commit that only a shallow or partial clone has here.
func (d *depositing) takePin(ctx context.Context, pin DepositPin) error {
	if !d.hasAllOf(ctx, pin.Commit) && d.Unreached == nil {
		_ = d.download(ctx, string(pin.Commit))
	}
	if !d.hasAllOf(ctx, pin.Commit) && (d.copyFrom(ctx, pin.Holder, pin.Commit) != nil || !d.hasAllOf(ctx, pin.Commit)) {
		problem := "the clone here is shallow or partial, and the remote did not give the rest of " + pin.Commit.Short()
		if d.Unreached != nil {
			problem += "\n" + d.Unreached.Error()
		}
		return refusal.New(problem, "run the command again when the remote answers, or in a workspace with the whole history")
	}
	return d.pin(ctx, pin.Commit)
}

func (d *depositing) pin(ctx context.Context, commits ...vcs.Revision) error {
	refs := map[string]vcs.Revision{}
	for _, commit := range commits {
		refs[vaultPins+string(commit)] = commit
	}
	return d.setRefs(ctx, refs)
}

func (d *depositing) hasAllOf(ctx context.Context, id vcs.Revision) bool {
	_, err := d.repo.run(ctx, "rev-list", "--quiet", "--objects", string(id), "--not", "--all", "--")
	return err == nil
}

// copyFrom gets objects, and no ref, from a repository on this machine.
func (d *depositing) copyFrom(ctx context.Context, holder *Repository, ids ...vcs.Revision) error {
	if len(ids) == 0 {
		return nil
	}
	// A submodule's settings may name a tree that is gone.
	args := localFetchArgs("--no-tags", "--stdin", "--upload-pack=git --work-tree=. upload-pack", "--", holder.commonDir)
	_, err := d.repo.transfer(ctx, transfer{URL: holder.commonDir, Call: call{Args: args, Stdin: joinLines(idTexts(ids))}})
	return err
}

// download gets objects, and no ref, from the remote.
func (d *depositing) download(ctx context.Context, wanted ...string) error {
	if len(wanted) == 0 {
		return nil
	}
	_, err := d.repo.transfer(ctx, transfer{URL: d.URL, Call: call{Args: fetchArgs("--no-tags", "--stdin", "--", d.URL), Stdin: joinLines(wanted)}})
	return err
}

// setRefs first gives another name to what a ref would no longer reach. A ref whose name is in a new one's way goes.
func (d *depositing) setRefs(ctx context.Context, refs map[string]vcs.Revision) error {
	if len(refs) == 0 {
		return nil
	}
	kept := map[string]vcs.Revision{}
	var deletions []string
	for name, id := range refs {
		if old := d.refs[name]; old != "" && (!strings.HasPrefix(name, branchRefs) || !vcs.Reaches(ctx, d.repo, id, old)) {
			kept[vaultKept+string(old)] = old
		}
		for _, other := range Clashing(name, d.refs) {
			kept[vaultKept+string(d.refs[other])], deletions = d.refs[other], append(deletions, "delete "+other)
			delete(d.refs, other)
		}
	}
	if err := d.repo.SetRefs(ctx, kept); err != nil {
		return err
	}
	if err := d.repo.updateRefs(ctx, deletions); err != nil {
		return err
	}
	d.IsChanged = true
	maps.Copy(d.refs, refs)
	return d.repo.SetRefs(ctx, refs)
}

func (d *depositing) setHead(ctx context.Context, branch string) error {
	head, _ := d.repo.readRef(ctx, "HEAD")
	// The workspace may know an older default branch than the vault.
	knowsBetter := d.Unreached != nil && head.ID != "" && !d.IsNew && !d.IsRepaired
	if d.refs[branchRefs+branch] == "" || head.Name == branchRefs+branch || knowsBetter {
		return nil
	}
	_, err := d.repo.run(ctx, "symbolic-ref", "HEAD", branchRefs+branch)
	return err
}

package git

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git/gitconfig"
	"github.com/scmproj/git-scmproj/internal/vcs/vault"
)

// A vault's repository names each mirrored commit below vaultPins, and what a branch or tag has lost below vaultKept.
const vaultPins, vaultKept = "refs/scmproj/pins/", "refs/scmproj/kept/"

// Beside a repository lie the one that is being built and the one that it replaces. No URL's place has a plus.
const buildingSuffix, damagedSuffix = "+new", "+damaged"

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

// damage looks at what is cheap to see, and for a repair at every object.
func (d *depositing) damage(ctx context.Context) error {
	if pack := cutPack(d.repo.dir); pack != "" {
		return vault.Damaged(d.Dir, pack, cutPackCause)
	}
	check := []string{"for-each-ref", "--format=%(objecttype)"}
	if d.Repair {
		check = []string{"fsck", "--no-dangling", "--no-progress"}
	}
	if _, err := d.repo.run(ctx, check...); err != nil {
		return vault.Damaged(d.Dir, d.repo.dir, err.Error())
	}
	return nil
}

// build fills a repository beside its place, so that no reader sees half of one. It goes on with what a killed run left.
func (d *depositing) build(ctx context.Context, place string) error {
	old := d.repo
	d.use(ctx, old.system, place+buildingSuffix)
	if err := d.create(ctx); err != nil {
		return err
	}
	if err := d.fill(ctx); err != nil {
		return err
	}
	if d.IsRepaired {
		if err := d.salvage(ctx, old); err != nil {
			return err
		}
		aside := place + damagedSuffix
		for files.Exists(aside) {
			aside += "+"
		}
		if err := files.Rename(place, aside); err != nil {
			return err
		}
		if len(d.Lost) == 0 {
			defer os.RemoveAll(aside)
		}
	}
	return files.Rename(d.repo.dir, place)
}

func (d *depositing) create(ctx context.Context) error {
	r := d.repo
	if err := os.MkdirAll(r.dir, 0o777); err != nil {
		return err
	}
	d.clearLeftovers()
	config, err := d.Pins[0].Holder.OwnSettings(ctx)
	if err != nil {
		return err
	}
	format := "--object-format=" + cmp.Or(config.Get("extensions.objectFormat"), "sha1")
	// Any git can read plain files of refs.
	if _, err := r.exec(ctx, call{Args: []string{"init", "-q", "--bare", "--template=", format}, Env: []string{"GIT_DEFAULT_REF_FORMAT=files"}}); err != nil {
		return err
	}
	// Many ways to copy a directory leave out the empty ones, and git knows no repository without refs.
	return errors.Join(writeCreating(r.shared("refs/.keep"), ""), r.appendConfig(gitconfig.Section("uploadpack", "",
		gitconfig.Entry{Key: "allowAnySHA1InWant", Value: "true"}, gitconfig.Entry{Key: "allowFilter", Value: "true"})))
}

// clearLeftovers removes the locks of a killed run, which was the only writer.
func (d *depositing) clearLeftovers() {
	_ = os.RemoveAll(d.repo.shared("lfs/tmp"))
	_ = fs.WalkDir(os.DirFS(d.repo.dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if name == "lfs" {
			return fs.SkipDir
		}
		if err == nil && !entry.IsDir() && (strings.HasSuffix(name, ".lock") || strings.HasPrefix(name, "objects/pack/tmp_")) {
			_ = os.Remove(d.repo.shared(name))
		}
		return nil
	})
}

func (d *depositing) fill(ctx context.Context) (err error) {
	if d.refs, err = fullRefs(ctx, d.repo); err != nil {
		return err
	}
	if !d.DryRun {
		d.clearLeftovers()
	}
	offered := d.offer(ctx)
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
	if err := cmp.Or(d.setRefs(ctx, d.changes(ctx, offered)), d.setHead(ctx, offered.head)); err != nil {
		return err
	}
	// A web server with no git needs these lists. git leaves them alone if they are right.
	_, err = d.repo.run(ctx, "update-server-info")
	return err
}

func fullRefs(ctx context.Context, r *Repository) (map[string]vcs.Revision, error) {
	below, err := r.ListRefs(ctx, "refs/")
	refs := map[string]vcs.Revision{}
	for name, id := range below {
		refs["refs/"+name] = id
	}
	return refs, err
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
	args := append([]string{"-c", "protocol.file.allow=always", "-c", "protocol.version=2"},
		fetchArgs("--no-tags", "--stdin", "--upload-pack=git --work-tree=. upload-pack", "--", holder.commonDir)...)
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
		if old := d.refs[name]; old != "" && !(strings.HasPrefix(name, branchRefs) && d.leadsTo(ctx, old, id)) {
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

func (d *depositing) leadsTo(ctx context.Context, old, id vcs.Revision) bool {
	contains, _ := d.repo.Contains(ctx, id, old)
	return contains
}

func (d *depositing) setHead(ctx context.Context, branch string) error {
	if head, _ := d.repo.follow(ctx, "HEAD"); d.refs[branchRefs+branch] == "" || head.Name == branchRefs+branch || d.Unreached != nil && head.ID != "" && !d.IsNew && !d.IsRepaired {
		return nil
	}
	_, err := d.repo.run(ctx, "symbolic-ref", "HEAD", branchRefs+branch)
	return err
}

// salvage gives a rebuilt repository the refs and LFS objects that only the damaged one had.
func (d *depositing) salvage(ctx context.Context, old *Repository) error {
	refs, err := fullRefs(ctx, old)
	if err != nil {
		d.Lost = append(d.Lost, "the list of its refs")
	}
	found, sources := map[string]vcs.Revision{}, []*Repository{d.Pins[0].Holder, old}
	for _, name := range slices.Sorted(maps.Keys(refs)) {
		id := refs[name]
		switch {
		case d.refs[name] == id:
		case d.hasAllOf(ctx, id),
			slices.ContainsFunc(sources, func(from *Repository) bool { return d.copyFrom(ctx, from, id) == nil && d.hasAllOf(ctx, id) }),
			d.Unreached == nil && d.download(ctx, string(id)) == nil:
			if d.refs[name] != "" || clashesWithRef(name, d.refs) {
				name = vaultKept + string(id)
			}
			found[name] = id
		default:
			d.Lost = append(d.Lost, name)
		}
	}
	if err := cmp.Or(context.Cause(ctx), d.setRefs(ctx, found)); err != nil {
		return err
	}
	objects, _ := fs.Glob(os.DirFS(old.shared("lfs")), "objects/*/*/*")
	for _, object := range objects {
		pointer := lfsPointer{oid: lfsID(filepath.Base(object))}
		if len(pointer.oid) == lfsIDLength && !files.Exists(pointer.oid.in(d.repo.shared("lfs"))) && pointer.copyObject(old.shared("lfs/"+object), d.repo.shared("lfs")) != nil {
			d.Lost = append(d.Lost, "lfs/"+object)
		}
	}
	_, err = d.repo.run(ctx, "update-server-info")
	return err
}

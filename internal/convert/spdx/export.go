package spdx

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha1"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"os"
	"path"
	"strconv"
	"strings"
	"time"

	"github.com/scmproj/git-scmproj/internal/refusal"
	"github.com/scmproj/git-scmproj/internal/text/repourl"
	"github.com/scmproj/git-scmproj/internal/text/vet"
	"github.com/scmproj/git-scmproj/internal/vcs"
	"github.com/scmproj/git-scmproj/internal/vcs/git"
	"github.com/scmproj/git-scmproj/internal/workspace"
)

// Export returns the document. tag is the name by which the user gave the root's commit, or "".
func Export(ctx context.Context, contents *workspace.Contents, commit git.StoredCommit, tag string) ([]byte, error) {
	created, err := creationTime(commit)
	if err != nil {
		return nil, err
	}
	part := contents.Part(nil)
	d := &document{
		Version: "SPDX-2.3", DataLicense: "CC0-1.0", ID: "SPDXRef-DOCUMENT", Name: "project",
		Creation: creation{Created: created.UTC().Format(time.RFC3339), Creators: []string{"Tool: git-scmproj"}},
	}
	// With no remote, the URL is the directory that the workspace happens to be in.
	if origin, _ := part.Holder.Origin(ctx); origin != "" {
		d.Name = cmp.Or(repourl.BaseName(part.URL), d.Name)
	}
	description := ""
	if contents.Root != nil {
		d.Name, description = cmp.Or(contents.Root.Config.Name, d.Name), contents.Root.Config.Description
	}
	root := d.addPackage(part, d.Name, tag, part.Commit)
	root.Description = description
	d.relate(d.ID, "DESCRIBES", root.ID)
	if err := d.addSubmodules(ctx, contents, nil); err != nil {
		return nil, err
	}
	for _, c := range contents.Components {
		if err := d.addComponent(ctx, contents, c); err != nil {
			return nil, err
		}
	}
	contents.WarnOfUnpinned(ctx)
	// Two documents may share a namespace only if they are the same.
	unnamed, err := d.encode()
	if err != nil {
		return nil, err
	}
	sum := sha256.Sum256(unnamed)
	d.Namespace = fmt.Sprintf("https://spdx.org/spdxdocs/%s-%s-%x", plain(d.Name), commit.ID, sum[:8])
	return d.encode()
}

func creationTime(commit git.StoredCommit) (time.Time, error) {
	const variable, year10000 = "SOURCE_DATE_EPOCH", 253402300800
	given := os.Getenv(variable)
	if given == "" {
		return commit.Committer.When, nil
	}
	seconds, err := strconv.ParseInt(given, 10, 64)
	if err != nil || seconds < 0 || seconds >= year10000 {
		return time.Time{}, refusal.New(variable+" is "+vet.Quote(given)+", which is no time", "give it in seconds since 1970, or unset it")
	}
	return time.Unix(seconds, 0), nil
}

func (d *document) encode() ([]byte, error) {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	err := encoder.Encode(d)
	return text.Bytes(), err
}

func (d *document) relate(from id, kind string, to id) {
	d.Relationships = append(d.Relationships, relationship{from, kind, to})
}

func packageID(part *workspace.Part) id { return idOf("Package", part.Path) }

// addPackage describes a part. commit is the one that its remote has, without any carried patches.
func (d *document) addPackage(part *workspace.Part, name, version string, commit vcs.Revision) *pkg {
	p := &pkg{
		ID: packageID(part), Name: name, Version: cmp.Or(version, string(commit)), Path: strings.TrimSuffix("./"+part.Path, "/."), Purpose: "SOURCE",
		Location: locationOf(part.Holder.Kind(), part.URL, commit), SourceInfo: "commit " + string(commit),
		References: []reference{{"OTHER", "commit", string(commit)}},
	}
	if purl := purlOf(p, part.URL, commit); purl != "" {
		p.References = append(p.References, reference{"PACKAGE-MANAGER", "purl", purl})
	}
	d.Packages = append(d.Packages, p)
	return p
}

func (d *document) addComponent(ctx context.Context, contents *workspace.Contents, c *workspace.Pinned) error {
	p := d.addPackage(contents.Part(c), c.Name, cmp.Or(c.Config.Resolved, c.NamedTag(ctx)), c.Commit)
	p.Description = c.Config.Description
	d.relate(idOf("Package", c.Project.RepoPath), "CONTAINS", p.ID)
	patches, err := c.PatchFiles(ctx)
	if err != nil {
		return err
	}
	if c.Patched != c.Commit {
		p.SourceInfo += ", which the carried patches make commit " + string(c.Patched)
		p.References = append(p.References, reference{"OTHER", "patched-commit", string(c.Patched)})
	}
	for _, patch := range patches {
		var subjects []string
		for _, one := range patch.Patches {
			subjects = append(subjects, one.Subject())
		}
		if subjects == nil {
			continue
		}
		// Two components can carry one file.
		f := file{ID: idOf("Patch", c.Path+"//"+path.Base(patch.Path)), Name: "./" + patch.Path, Comment: strings.Join(subjects, "\n"), Checksums: []checksum{
			{"SHA1", fmt.Sprintf("%x", sha1.Sum(patch.InTree))}, {"SHA256", fmt.Sprintf("%x", sha256.Sum256(patch.InTree))},
		}}
		d.Files = append(d.Files, f)
		d.relate(f.ID, "PATCH_APPLIED", p.ID)
	}
	return d.addSubmodules(ctx, contents, c)
}

func (d *document) addSubmodules(ctx context.Context, contents *workspace.Contents, c *workspace.Pinned) error {
	submodules, err := contents.Submodules(ctx, c)
	for _, s := range submodules {
		d.relate(packageID(s.Parent), "CONTAINS", d.addPackage(s, path.Base(s.Path), "", s.Commit).ID)
	}
	return err
}

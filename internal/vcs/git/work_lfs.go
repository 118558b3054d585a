package git

import (
	"context"
	"fmt"
	"strings"

	"github.com/scmproj/git-scmproj/internal/sys/files"
	"github.com/scmproj/git-scmproj/internal/vcs"
)

// workInLFS counts the LFS objects that no remote has. Nothing here tells one that was downloaded or
// pushed from one that is nowhere else.
func (r *Repository) workInLFS(ctx context.Context) (work vcs.Work, err error) {
	config, err := r.config(ctx)
	store := r.lfsStore(config)
	// A store that lies elsewhere outlasts the repository.
	if err != nil || !liesIn(store, r.commonDir) {
		return work, err
	}
	objects, err := lfsObjectsIn(store)
	if err != nil {
		return work, err
	}
	for _, from := range r.outsideRemotes(config) {
		if missing, err := r.lackedBy(ctx, from, objects); err != nil {
			work.Doubt = vcs.DoubtFrom(err)
		} else {
			objects = missing
		}
	}
	if len(objects) == 0 {
		return vcs.Work{}, nil
	}
	work.LargeFiles, work.Clue = len(objects), vcs.FileClue(pathBetween(r.dir, objects[0].oid.in(store)))
	return work, nil
}

// lackedBy returns those of the objects that a remote does not have. git-lfs asks only about the files of
// a commit, so a twin gets one that points at them all.
func (r *Repository) lackedBy(ctx context.Context, from remote, objects []lfsPointer) (lacked []lfsPointer, err error) {
	if len(objects) == 0 {
		return nil, nil
	}
	const branch = branchRefs + "wanted"
	var stream strings.Builder
	addFile := func(name, text string) {
		fmt.Fprintf(&stream, "M 100644 inline %s\ndata %d\n%s\n", name, len(text), text)
	}
	stream.WriteString("commit " + branch + "\ncommitter git-scmproj <> 0 +0000\ndata 0\n")
	addFile(attributesFile, "objects/* filter=lfs\n")
	settings, _ := files.Read(r.file(".lfsconfig"))
	addFile(".lfsconfig", string(settings))
	for _, object := range objects {
		addFile("objects/"+string(object.oid), object.text())
	}
	err = r.withTwin(ctx, func(twin *Repository) error {
		if _, err := twin.exec(ctx, call{Args: []string{"fast-import", "--quiet"}, Stdin: []byte(stream.String())}); err != nil {
			return err
		}
		commit, err := twin.ref(ctx, branch)
		if err != nil {
			return err
		}
		missing, err := twin.MissingLFS(ctx, from.address, commit, true)
		for _, file := range missing {
			lacked = append(lacked, file.lfsPointer)
		}
		return err
	})
	return lacked, err
}

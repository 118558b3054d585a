package demo

// A Scene is a part of the story: what it shows, and the lines that a user would type for it.
type Scene struct {
	Title string   `json:"title"`
	Lines []string `json:"commands"`
	// outside is set when the lines run above the workspace, which does not exist yet.
	outside bool
}

// workspaceName is the directory that the story clones into.
const workspaceName = "shop"

// scenery makes the upstream repositories. It runs unseen.
const scenery = `set -e
upstream() {
	git init -q --bare "remotes/$1.git"
	git -C "remotes/$1.git" symbolic-ref HEAD refs/heads/main
	git init -q "drafts/$1"
	git -C "drafts/$1" symbolic-ref HEAD refs/heads/main
	git -C "drafts/$1" remote add origin "$2/remotes/$1.git"
}
publish() {
	git -C "drafts/$1" add -A
	git -C "drafts/$1" commit -q -m "Start $1"
	git -C "drafts/$1" push -q origin main
}
for name in engine net manual; do
	upstream $name "$1"
	echo "This is $name." >drafts/$name/README
	echo "Nothing to do yet." >drafts/$name/TODO
	publish $name
done
upstream shop "$1"
git scmproj -C drafts/shop init
git scmproj -C drafts/shop add ../engine.git libs/engine
git scmproj -C drafts/shop add ../net.git libs/net
git scmproj -C drafts/shop add ../manual.git docs/manual
publish shop
rm -rf drafts
git scmproj clone -q remotes/shop.git colleague`

// Story returns the scenes in order.
func Story() []Scene {
	return []Scene{
		{Title: "A project is a root repository and its components. One command clones it all.", outside: true, Lines: []string{
			"git scmproj clone remotes/shop.git " + workspaceName,
		}},
		{Title: "project.cfg lists the components, and the snapshot pins each to a commit.", Lines: []string{
			"cat .bzrmeta/scmproj/project.cfg",
			"cat .bzrmeta/scmproj/snapshot",
		}},
		{Title: "Components are ordinary git repositories. Edit two of them.", Lines: []string{
			"echo 'It is faster now.' >>libs/engine/README",
			"echo 'The engine is faster.' >>docs/manual/README",
			"git scmproj status",
		}},
		{Title: "One command commits in both, and pins the new commits in the root.", Lines: []string{
			"git scmproj commit -a -m 'Speed up reads'",
		}},
		{Title: "Meanwhile, a colleague changes the engine too, and publishes first.", Lines: []string{
			"echo 'Fix the leak.' >../colleague/libs/engine/TODO",
			"git scmproj -C ../colleague commit -q -a -m 'Note a leak'",
			"git scmproj -C ../colleague publish -q",
		}},
		{Title: "Both of you have moved the engine's pin. pull puts your commit on top of theirs, and pins that.", Lines: []string{
			"git scmproj pull",
		}},
		{Title: "undo reverses a command in every repository at once, and redo does it again.", Lines: []string{
			"git scmproj undo",
			"git scmproj redo",
		}},
		{Title: "publish pushes the components first, so nobody sees a pin before its commit.", Lines: []string{
			"git scmproj publish",
			"git scmproj status",
		}},
		{Title: "Run a command in each component. Templates such as {COMPONENT} are filled in.", Lines: []string{
			`git scmproj run 'git log -1 --format="{COMPONENT} is pinned at %h: %s" {REVISION}'`,
		}},
	}
}

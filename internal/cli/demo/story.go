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
rm -rf drafts`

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
		{Title: "Components are ordinary git repositories. Commit in two of them.", Lines: []string{
			"git switch -q -c faster",
			"git -C libs/engine switch -q -c faster",
			"echo 'It is faster now.' >>libs/engine/README",
			"git -C libs/engine commit -q -a -m 'Speed up reads'",
			"echo 'The engine is faster.' >>docs/manual/README",
			"git -C docs/manual commit -q -a -m 'Describe the speed'",
			"git scmproj status",
		}},
		{Title: "Push those commits. Then pin them, and commit the new pins in the root.", Lines: []string{
			"git scmproj run --changed git push -q origin HEAD",
			"git scmproj snapshot",
			"git commit -q -a -m 'Use the faster engine'",
		}},
		{Title: "Back on main, checkout moves the components to main's pins. Change the engine here too.", Lines: []string{
			"git switch -q main",
			"git scmproj checkout",
			"echo 'Fix the leak.' >libs/engine/TODO",
			"git -C libs/engine commit -q -a -m 'Note a leak'",
			"git -C libs/engine push -q",
			"git scmproj snapshot",
			"git commit -q -a -m 'Use the engine that knows of the leak'",
		}},
		{Title: "Both branches have moved the engine's pin. A plain git merge keeps one of the two, and warns of the other.", Lines: []string{
			"git merge -q --no-edit faster",
			"git scmproj checkout",
		}},
		{Title: "Nothing is lost: merge the other commit in the engine, and pin the result. (git scmproj merge does all this in one step.)", Lines: []string{
			"git -C libs/engine merge -q --no-edit faster",
			"git -C libs/engine push -q",
			"git scmproj snapshot",
			"git commit -q -a -m 'Use the engine that has both changes'",
			"git scmproj status",
		}},
		{Title: "Run a command in each component. Templates such as {COMPONENT} are filled in.", Lines: []string{
			`git scmproj run 'git log -1 --format="{COMPONENT} is pinned at %h: %s" {REVISION}'`,
		}},
	}
}

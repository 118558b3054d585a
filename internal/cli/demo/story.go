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
		{Title: "One command clones a project and its three components.", outside: true, Lines: []string{
			"git scmproj clone remotes/shop.git " + workspaceName,
		}},
		{Title: "Inside it, one file lists the components and another pins them.", Lines: []string{
			"cat .bzrmeta/scmproj/project.cfg",
			"cat .bzrmeta/scmproj/snapshot",
		}},
		{Title: "Components are ordinary repositories. Change two of them, on a branch.", Lines: []string{
			"git switch -q -c faster",
			"git -C libs/engine switch -q -c faster",
			"echo 'It is faster now.' >>libs/engine/README",
			"git -C libs/engine commit -q -a -m 'Speed up reads'",
			"echo 'The engine is faster.' >>docs/manual/README",
			"git -C docs/manual commit -q -a -m 'Describe the speed'",
			"git scmproj status",
		}},
		{Title: "Push them, and pin the new commits.", Lines: []string{
			"git scmproj run --changed git push -q origin HEAD",
			"git scmproj snapshot",
			"git commit -q -a -m 'Use the faster engine'",
		}},
		{Title: "Back on main, checkout takes each component to that branch's pin. There the engine changes too.", Lines: []string{
			"git switch -q main",
			"git scmproj checkout",
			"echo 'Fix the leak.' >libs/engine/TODO",
			"git -C libs/engine commit -q -a -m 'Note a leak'",
			"git -C libs/engine push -q",
			"git scmproj snapshot",
			"git commit -q -a -m 'Use the engine that knows of the leak'",
		}},
		{Title: "Both branches moved the engine's pin. A plain git merge goes through, and says which pin it dropped.", Lines: []string{
			"git merge -q --no-edit faster",
			"git scmproj checkout",
		}},
		{Title: "Nothing is lost: merge the dropped commit in the engine, and pin the result.", Lines: []string{
			"git -C libs/engine merge -q --no-edit faster",
			"git -C libs/engine push -q",
			"git scmproj snapshot",
			"git commit -q -a -m 'Use the engine that has both changes'",
			"git scmproj status",
		}},
		{Title: "Run a command in each component, with its settings filled in.", Lines: []string{
			`git scmproj run 'git log -1 --format="{COMPONENT} is pinned at %h: %s" {REVISION}'`,
		}},
	}
}

# Makes ~/server/editor, a project of the Bazaar plugin scmproj, with one component in Bazaar and one in git.
mkdir -p .config/breezy/plugins server/editor/.bzrmeta/scmproj server/spell

# A revision id ends in random letters. As hexadecimal digits, they are hidden when a page is compared.
cat >.config/breezy/plugins/hex_ids.py <<EOF
import os
from breezy import osutils
osutils.rand_chars = lambda count: os.urandom(count).hex()[:count]
EOF

# start DIR makes a branch of a directory's files.
start() {
	brz init -q "$1"
	brz add -q "$1"
	brz commit -q -m Start "$1"
}

cd server
echo spell >spell/README
start spell
git init -q fonts
git -C fonts commit -q --allow-empty -m Start
cat >editor/.bzrmeta/scmproj/project.cfg <<EOF
[PROJECT]
NAME = editor
COMPONENTS = fonts spell

[COMPONENTS]
RELPATH = libs/{COMPONENT}
BRANCH_URL = $PWD/{COMPONENT}

[component "fonts"]
VCS = git
EOF
cat >editor/.bzrmeta/scmproj/snapshot <<EOF
fonts = $(git -C fonts rev-parse HEAD)
spell = $(brz revision-info -d spell | cut -d ' ' -f 2)
EOF
start editor

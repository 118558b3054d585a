# The engine has a setup step, and the reader has no clone yet.
printf '#!/bin/sh\necho "Fetched the blobs for $1."\n' >theirs/libs/engine/fetch-blobs.sh
chmod +x theirs/libs/engine/fetch-blobs.sh
git config -f theirs/.bzrmeta/scmproj/project.cfg component.engine.setup-command "./fetch-blobs.sh {board}"
git config -f theirs/.bzrmeta/scmproj/project.cfg component.engine.board nrf52
share "Fetch the blobs"
rm -rf shop

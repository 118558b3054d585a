name: git-scmproj
version: ${VERSION}
arch: ${ARCH}
section: vcs
priority: optional
maintainer: The git-scmproj developers
license: Apache-2.0
description: |-
  work on many repositories as one project
  git scmproj checks out git and Bazaar components at pinned revisions, merges
  those pins, and pulls, commits and publishes across all of them.
depends: ["git (>= 1:2.30)"]
suggests: [brz]
contents:
  - {src: "${BINARY}", dst: /usr/bin/git-scmproj, expand: true}
  - {src: "${SHARE}/man/man1/*", dst: /usr/share/man/man1/, expand: true}
  - {src: "${SHARE}/bash-completion/completions/git-scmproj", dst: /usr/share/bash-completion/completions/git-scmproj, expand: true}
  # Debian's zsh does not look in /usr/share/zsh/site-functions.
  - {src: "${SHARE}/zsh/site-functions/_git-scmproj", dst: /usr/share/zsh/vendor-completions/_git-scmproj, expand: true}
  - {src: "${SHARE}/fish/vendor_conf.d/git-scmproj.fish", dst: /usr/share/fish/vendor_conf.d/git-scmproj.fish, expand: true}
  - {src: "${SHARE}/doc/git-scmproj", dst: /usr/share/doc/git-scmproj, type: tree, expand: true}
  - {src: LICENSE, dst: /usr/share/doc/git-scmproj/copyright}

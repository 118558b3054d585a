version: "2"

linters:
  default: standard
  enable:
    - bidichk
    - bodyclose
    - copyloopvar
    - depguard
    - dupl
    - durationcheck
    - errorlint
    - exhaustive
    - exptostd
    - forbidigo
    - funlen
    - gocheckcompilerdirectives
    - gocognit
    - gocritic
    - intrange
    - makezero
    - mirror
    - misspell
    - modernize
    - nakedret
    - nilnesserr
    - nolintlint
    - predeclared
    - reassign
    - revive
    - unconvert
    - unparam
    - usestdlibvars
    - wastedassign
    - whitespace

  settings:
    # A folder imports only those below it: cli, app, convert, command, deps and patch, workspace, forge, vcs, the rest.
    depguard:
      rules:
        files-know-no-repositories:
          files: ["${base-path}/{meta,snapshot,merge,internal/text,internal/refusal}/**", "!$test"]
          deny:
            - &sys {pkg: github.com/scmproj/git-scmproj/internal/sys, desc: this layer starts no process and writes no file}
            - &vcs {pkg: github.com/scmproj/git-scmproj/internal/vcs, desc: this layer knows nothing of repositories}
            - &forge {pkg: github.com/scmproj/git-scmproj/internal/forge, desc: forges are above this layer or beside it}
            - &workspace {pkg: github.com/scmproj/git-scmproj/internal/workspace, desc: the workspace is above this layer}
            - &deps {pkg: github.com/scmproj/git-scmproj/internal/deps, desc: versions are above this layer or beside it}
            - &patch {pkg: github.com/scmproj/git-scmproj/internal/patch, desc: patches are above this layer or beside it}
            - &command {pkg: github.com/scmproj/git-scmproj/internal/command, desc: commands are above this layer}
            - &convert {pkg: github.com/scmproj/git-scmproj/internal/convert, desc: conversions are above this layer}
        sys:
          files: ["${base-path}/internal/sys/**", "!$test"]
          deny: [*vcs, *forge, *workspace, *deps, *patch, *command, *convert]
        vcs:
          files: ["${base-path}/internal/vcs/**", "!$test"]
          deny: [*forge, *workspace, *deps, *patch, *command, *convert]
        forge:
          files: ["${base-path}/internal/forge/**", "!$test"]
          deny: [*workspace, *deps, *patch, *command, *convert]
        workspace:
          files: ["${base-path}/internal/workspace/**", "!$test"]
          deny: [*forge, *deps, *patch, *command, *convert]
        deps:
          files: ["${base-path}/internal/deps/**", "!$test"]
          deny: [*patch, *command, *convert]
        patch:
          files: ["${base-path}/internal/patch/**", "!$test"]
          deny: [*deps, *command, *convert]
        commands-stand-alone:
          list-mode: lax
          files: ["${base-path}/internal/command/**", "!$test"]
          allow: [github.com/scmproj/git-scmproj/internal/command/versions, github.com/scmproj/git-scmproj/internal/command/run/template]
          deny:
            - *convert
            - {pkg: github.com/scmproj/git-scmproj/internal/command, desc: "app combines commands, and what two of them share belongs below"}
        only-the-faces-import-app:
          files: ["!${base-path}/{scmproj,internal/cli}/**", "!$test"]
          deny:
            - {pkg: github.com/scmproj/git-scmproj/internal/app, desc: app is the entry for cli and scmproj}
        only-main-imports-cli:
          files: ["!${base-path}/{cmd,internal/cli,internal/dev/dist}/**", "!$test"]
          deny:
            - {pkg: github.com/scmproj/git-scmproj/internal/cli, desc: return values and report events instead}
            - {pkg: github.com/spf13/cobra, desc: commands live in cli}
        dev-is-for-developers:
          files: ["!${base-path}/internal/dev/**", "!$test"]
          deny:
            - {pkg: github.com/scmproj/git-scmproj/internal/dev, desc: it must not reach the binary}
        the-solver-sees-an-interface:
          files: ["${base-path}/internal/deps/solver/**", "!$test"]
          deny: [*sys, *vcs, *workspace]
        the-engine-knows-no-system:
          files: ["${base-path}/internal/workspace/*.go", "${base-path}/internal/workspace/{engine,integrate,journal,state}/**", "!$test"]
          deny:
            - {pkg: github.com/scmproj/git-scmproj/internal/vcs/git, desc: the engine sees only the interfaces of vcs}
            - {pkg: github.com/scmproj/git-scmproj/internal/vcs/bzr, desc: the engine sees only the interfaces of vcs}
        readers-need-no-engine:
          files:
            - "${base-path}/internal/workspace/*.go"
            - "${base-path}/internal/{cli/ui,command/review,command/run,command/status,convert/flatten}/**"
            - "!$test"
          deny:
            - {pkg: github.com/scmproj/git-scmproj/internal/workspace/engine, desc: this package only reads; take a workspace.Workspace}
        the-library-is-a-face:
          files: ["${base-path}/{internal,meta,snapshot,merge}/**", "!$test"]
          deny:
            - {pkg: github.com/scmproj/git-scmproj/scmproj, desc: use the package below it}
        git-sits-behind-one-package:
          list-mode: lax
          files: ["!${base-path}/internal/vcs/git/**", "!$test"]
          allow: [github.com/go-git/go-git/v5/plumbing/format/config]
          deny:
            - {pkg: github.com/go-git/go-git, desc: add a verb to internal/vcs/git}
    errcheck:
      exclude-functions:
        - (*github.com/spf13/pflag.FlagSet).MarkHidden
    exhaustive:
      default-signifies-exhaustive: true
    forbidigo:
      analyze-types: true
      forbid:
        - pattern: ^(fmt\.Print.*|print|println|os\.(Exit|Stdout|Stderr)|log\.(Print|Fatal).*)$
          msg: only cli and ui print or exit
        - pattern: ^ui\.Console\.(Out|Err)$
          msg: print through the console's methods, which mask passwords
        - pattern: ^(exec\.Command.*|os\.StartProcess)$
          msg: processes start through internal/sys/proc
        - pattern: ^engine\.(NewWriter|Writer\.Operate)$
          msg: only app begins an operation
        - pattern: ^(vcs\.(Repository|Complete|Joins)|git\.Repository)\.Join$
          msg: only integrate joins commits
        - pattern: ^(os\.(WriteFile|Create.*|OpenFile|OpenRoot|Mkdir.*|Remove.*|Rename|Link|Symlink|Truncate|Ch(mod|own|times)|Lchown|CopyFS)|(syscall|unix)\.(Rmdir|Unlink|Rename|Mkdir|Symlink|Link)(at)?|files\.(Replace.*|Update|Move|Rename))$
          msg: a workspace is changed through a files.Door
    funlen:
      lines: 70
      statements: 45
    gocognit:
      min-complexity: 25
    gocritic:
      disabled-checks: [appendAssign, argOrder]
    nolintlint:
      require-explanation: true
      require-specific: true
    revive:
      rules:
        - name: blank-imports
        - name: context-as-argument
          arguments: [{allow-types-before: "*testing.T"}]
        - name: context-keys-type
        - name: dot-imports
        - name: early-return
        - name: error-naming
        - name: error-return
        - name: errorf
        - name: exported
          arguments: [disable-stuttering-check]
        - name: increment-decrement
        - name: indent-error-flow
        - name: range
        - name: receiver-naming
        - name: superfluous-else
        - name: time-naming
        - name: unused-parameter
        - name: var-declaration
        - name: var-naming
          arguments: [[], [], [{skip-package-name-checks: true}]]

  exclusions:
    presets: [std-error-handling]
    rules:
      - path: _test\.go$
        linters: [dupl, forbidigo, funlen, misspell, unparam]
      - path: ^internal/dev/
        linters: [forbidigo]
      - path: ^(cmd|internal/cli)/
        text: only cli and ui print
      - path: ^internal/cli/ui/
        text: print through the console
      - path: ^internal/sys/proc/
        text: processes start through
      - path: ^internal/(app|workspace/engine)/
        text: only app begins
      - path: ^internal/workspace/integrate/
        text: only integrate joins
      # The others write in the cache, in a repository's control directory, or where the user's account keeps things.
      - path-except: ^(scmproj|internal/(app|command|convert|deps|patch|workspace))/|^internal/vcs/git/(restore|submodule.*)\.go$
        text: through a files.Door
      # The public packages document every name. Inside, a name that explains itself needs no comment.
      - path: ^internal/
        text: "^exported: exported .* should have comment"

formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [github.com/scmproj/git-scmproj]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0

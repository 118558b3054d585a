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
    # The direction of imports: files → model → plan → apply → report.
    depguard:
      rules:
        files-know-no-repositories:
          files: ["${base-path}/meta/**", "${base-path}/snapshot/**", "${base-path}/merge/**", "!$test"]
          deny:
            - &repositories {pkg: github.com/scmproj/git-scmproj/internal/vcs, desc: this layer knows nothing of repositories}
            - &processes {pkg: github.com/scmproj/git-scmproj/internal/proc, desc: this layer starts no process}
            - &engine {pkg: github.com/scmproj/git-scmproj/internal/engine, desc: the engine is above this layer}
            - &workspace {pkg: github.com/scmproj/git-scmproj/internal/workspace, desc: the workspace is above this layer}
            - &journal {pkg: github.com/scmproj/git-scmproj/internal/journal, desc: the journal is above this layer}
            - &commands {pkg: github.com/scmproj/git-scmproj/internal/command, desc: commands are above this layer}
        the-solver-sees-an-interface:
          files: ["${base-path}/internal/solver/**", "!$test"]
          deny: [*repositories, *processes, *workspace, *engine, *commands]
        below-the-workspace:
          list-mode: lax
          files:
            - "${base-path}/internal/{atomicfile,cache,journal,lostpins,notefile,proc,refusal,repourl,spelling,state,template,textdiff,textfile,trust,vcs,vet}/**"
            - "!$test"
          allow: [github.com/scmproj/git-scmproj/internal/workspace/relpath]
          deny: [*workspace, *engine, *commands]
        the-workspace-only-reads:
          files: ["${base-path}/internal/workspace/*.go", "!$test"]
          deny:
            - *engine
            - {pkg: github.com/scmproj/git-scmproj/internal/integrate, desc: joining commits is part of a change}
        readers-need-no-engine:
          files: ["${base-path}/internal/{command/status,convert/flatten,foreach,integrate,review,ui}/**", "!$test"]
          deny:
            - {pkg: github.com/scmproj/git-scmproj/internal/engine, desc: take a workspace.Workspace}
        vcs-keeps-no-journal:
          files: ["${base-path}/internal/vcs/**", "!$test"]
          deny: [*journal]
        the-engine-knows-no-clients-and-no-system:
          files: ["${base-path}/internal/{engine,integrate,workspace}/**", "!$test"]
          deny:
            - *commands
            - {pkg: github.com/scmproj/git-scmproj/internal/solver, desc: versions are a client of the engine}
            - {pkg: github.com/scmproj/git-scmproj/internal/vcs/git, desc: the engine sees only the interfaces of vcs}
            - {pkg: github.com/scmproj/git-scmproj/internal/vcs/bzr, desc: the engine sees only the interfaces of vcs}
        commands-stand-alone:
          list-mode: lax
          files: ["${base-path}/internal/command/**", "!$test"]
          allow: [github.com/scmproj/git-scmproj/internal/command/versions]
          deny:
            - {pkg: github.com/scmproj/git-scmproj/internal/command, desc: "app combines commands, and what two of them share belongs below"}
        only-main-imports-cli:
          files: ["!${base-path}/{cmd,internal/cli,internal/release}/**", "!$test"]
          deny:
            - {pkg: github.com/scmproj/git-scmproj/internal/cli, desc: cli is the top layer}
            - {pkg: github.com/spf13/cobra, desc: commands live in cli}
        only-cli-imports-ui:
          files: ["!${base-path}/internal/{cli,ui}/**", "!$test"]
          deny:
            - {pkg: github.com/scmproj/git-scmproj/internal/ui, desc: return values and report events instead}
        the-library-is-a-face:
          files: ["${base-path}/{internal,meta,snapshot,merge}/**", "!$test"]
          deny:
            - {pkg: github.com/scmproj/git-scmproj/scmproj, desc: use the engine itself}
        git-sits-behind-one-package:
          list-mode: lax
          files: ["!${base-path}/internal/vcs/git/**", "!$test"]
          allow: [github.com/go-git/go-git/v5/plumbing/format/config]
          deny:
            - {pkg: github.com/go-git/go-git, desc: add a verb to internal/vcs/git}
        testkit-is-for-tests:
          files: ["!${base-path}/internal/{acceptance,bench,testkit}/**", "!$test"]
          deny:
            - {pkg: github.com/scmproj/git-scmproj/internal/testkit, desc: it must not reach the binary}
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
        - pattern: ^(exec\.Command.*|os\.StartProcess)$
          msg: processes start through internal/proc
        - pattern: ^engine\.(NewWriter|Writer\.Operate)$
          msg: only app begins an operation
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
      - path: ^internal/(acceptance|bench|release|testkit)/
        linters: [forbidigo]
      - path: ^(cmd|internal/cli|internal/ui)/
        text: only cli and ui print
      - path: ^internal/proc/
        text: processes start through
      - path: ^internal/(app|engine)/
        text: only app begins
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

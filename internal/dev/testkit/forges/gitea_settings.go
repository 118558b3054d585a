package forges

import (
	"os"
	"path/filepath"
	"strings"
)

// giteaInternalToken is what Gitea's own commands and hooks show to the server.
const giteaInternalToken = "only-for-tests-on-loopback"

// giteaSettings turn off all that dials out, and all that costs time and has no bearing on pull requests.
const giteaSettings = `RUN_MODE = prod
WORK_PATH = {dir}
[server]
HTTP_ADDR = 127.0.0.1
HTTP_PORT = {port}
ROOT_URL = http://127.0.0.1:{port}/
LOCAL_ROOT_URL = http://127.0.0.1:{port}/
PUBLIC_URL_DETECTION = auto
OFFLINE_MODE = true
DISABLE_SSH = true
LFS_START_SERVER = false
[database]
DB_TYPE = sqlite3
PATH = {dir}/gitea.db
SQLITE_JOURNAL_MODE = MEMORY
SQLITE_TIMEOUT = 60000
[repository]
ROOT = {dir}/repositories
DEFAULT_BRANCH = main
DISABLE_MIGRATIONS = true
DISABLED_REPO_UNITS = repo.wiki,repo.projects,repo.packages,repo.actions
[repository.signing]
SIGNING_KEY = none
[git.config]
core.hooksPath = {dir}/hooks
core.fsync = none
init.templateDir = {dir}/template
gc.auto = 0
receive.autogc = false
maintenance.auto = false
fetch.writeCommitGraph = false
[security]
INSTALL_LOCK = true
INTERNAL_TOKEN = ` + giteaInternalToken + `
PASSWORD_HASH_ALGO = pbkdf2$1$16
SUCCESSFUL_TOKENS_CACHE_SIZE = 10000
DISABLE_WEBHOOKS = true
[service]
DISABLE_REGISTRATION = true
[api]
ENABLE_SWAGGER = false
; Short pages, so that a few items are enough to test paging.
MAX_RESPONSE_ITEMS = 5
DEFAULT_PAGING_NUM = 5
[queue]
TYPE = channel
LENGTH = 1000
BATCH_LENGTH = 1
MAX_WORKERS = 4
; The work that follows a push has then begun when the push ends, which settle relies on.
[queue.push_update]
TYPE = immediate
[indexer]
ISSUE_INDEXER_TYPE = db
REPO_INDEXER_ENABLED = false
[picture]
DISABLE_GRAVATAR = true
ENABLE_FEDERATED_AVATAR = false
[i18n]
LANGS = en-US
NAMES = English
[log]
LEVEL = Warn
logger.router.MODE =
[cron]
ENABLED = false
[cron.update_checker]
ENABLED = false
[actions]
ENABLED = false
[mailer]
ENABLED = false
[mirror]
ENABLED = false
[oauth2]
ENABLED = false
[packages]
ENABLED = false
`

// Gitea's own hooks start its program three times for each push, which is most of what a push costs. These start
// it only where it has work to do: it ignores its own pushes, and all that it does for update is to guard refs/pull.
const (
	giteaHook = `#!/bin/sh
[ "$GITEA_INTERNAL_PUSH" = true ] && exec cat >/dev/null
GOGC=off exec "$GITEA_PROGRAM" hook --config "$GITEA_WORK_DIR/app.ini" "${0##*/}"
`
	giteaUpdateHook = `#!/bin/sh
case $1 in refs/pull/*) [ "$GITEA_INTERNAL_PUSH" = true ] ;; esac
`
)

func giteaWriteSettings(dir, port string) error {
	for _, name := range []string{"hooks", "repositories", "template/hooks", "template/info", "tmp"} {
		if err := os.MkdirAll(filepath.Join(dir, name), 0o777); err != nil {
			return err
		}
	}
	for name, text := range map[string]string{
		"app.ini":            strings.NewReplacer("{dir}", filepath.ToSlash(dir), "{port}", port).Replace(giteaSettings),
		"hooks/pre-receive":  giteaHook,
		"hooks/proc-receive": giteaHook,
		"hooks/post-receive": giteaHook,
		"hooks/update":       giteaUpdateHook,
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o777); err != nil {
			return err
		}
	}
	return nil
}

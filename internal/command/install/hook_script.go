package install

// signature tells our files from the user's.
const signature = "#!/bin/sh\n# Written by \"git scmproj install --hooks\"; \"git scmproj uninstall\" removes it.\n"

// isProject keeps us from being started in other repositories that use the same core.hooksPath. Earlier releases wrote
// isConverted in its place.
const (
	isConverted = "test -d .bzrmeta || test -d .scmproj"
	isProject   = isConverted + " || test -f .gitmodules || test -d .git/scmproj"
)

// call is the line that runs a hook. Only a push may be stopped by it.
func call(program string, name Hook) string {
	if name == PrePush {
		return program + ` hook pre-push "$@" || exit`
	}
	return program + " hook " + string(name) + ` "$@" || :`
}

// lfsCall is the line with which git-lfs runs its hook.
func lfsCall(name Hook) string { return "git lfs " + string(name) + ` "$@"` }

// script is our hook. git has one file for each hook, so ours must do the work of git-lfs's too. In a project this
// program runs git-lfs. Elsewhere, or once this program is gone, the script does.
func script(program string, name Hook) string {
	if !name.IsSharedWithLFS() {
		return scriptWithoutLFS(program, name)
	}
	return signature +
		"# It runs git-lfs's hook too, so \"git lfs install\" has nothing to add to it.\n" +
		"if { " + isProject + "; } && command -v " + program + " >/dev/null; then\n" +
		"\t" + call(program, name) + "\n" +
		"\texit 0\n" +
		"fi\n" +
		"command -v git-lfs >/dev/null || git config filter.lfs.process >/dev/null || exit 0\n" +
		"test -d \"$(git rev-parse --git-common-dir)/lfs\" || git config lfs.storage >/dev/null || exit 0\n" +
		lfsCall(name) + "\n"
}

// scriptWithoutLFS is also what earlier releases wrote for every hook.
func scriptWithoutLFS(program string, name Hook) string {
	return signature +
		isProject + " || exit 0\n" +
		"command -v " + program + " >/dev/null || exit 0\n" +
		call(program, name) + "\n"
}

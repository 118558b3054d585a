# Completion of "git scmproj" and "git-scmproj" in bash. The program itself knows the answers.

# The arguments are the words after the program's name, up to the one being completed.
__git_scmproj_offer() {
	local answers answer directive
	answers=$(git-scmproj __completeNoDesc "$@" 2>/dev/null) || return
	directive=${answers##*:}
	COMPREPLY=()
	while IFS= read -r answer; do
		[[ $answer && $answer == "${COMP_WORDS[COMP_CWORD]#=}"* ]] || continue
		printf -v answer %q "$answer"
		COMPREPLY+=("$answer")
	done <<<"${answers%:*}"
	compopt +o nospace 2>/dev/null
	# Bit 4 says that the word is no file name.
	if ((directive & 4)); then
		compopt +o default +o bashdefault 2>/dev/null
	fi
	return 0
}

# git's completion calls this by its name.
_git_scmproj() {
	local typed=() i
	for ((i = 1; i < COMP_CWORD; i++)); do
		[[ ${COMP_WORDS[i]} == scmproj || ${COMP_WORDS[0]} == *git-scmproj ]] && break
	done
	[[ ${COMP_WORDS[0]} == *git-scmproj ]] && i=0
	# bash makes the "=" of --flag=value a word of its own.
	for ((i++; i < COMP_CWORD; i++)); do
		[[ ${COMP_WORDS[i]} == = ]] || typed+=("${COMP_WORDS[i]}")
	done
	__git_scmproj_offer "${typed[@]}" "${COMP_WORDS[COMP_CWORD]#=}"
}

complete -o default -F _git_scmproj git-scmproj

#compdef git-scmproj
#description work on many repositories as one project
# Completion of "git scmproj" and "git-scmproj" in zsh. The program itself knows the answers.

local -a answers offers
local answer directive
answers=("${(@f)$(git-scmproj __complete "${(@Q)words[2,CURRENT]}" 2>/dev/null)}")
directive=${answers[-1]#:}
for answer in "${(@)answers[1,-2]}"; do
	offers+=("${${answer//:/\\:}/$'\t'/:}")
done
[[ $PREFIX == -*=* ]] && compset -P 1 '*='
_describe 'git scmproj' offers && return
# Bit 4 says that the word is no file name.
((directive & 4)) || _files

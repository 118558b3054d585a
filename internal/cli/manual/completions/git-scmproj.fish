# Completion of "git-scmproj" in fish, whose completion of git uses it for "git scmproj".
# The program itself knows the answers.

function __git_scmproj_offer
    set -l typed (commandline -opc)
    set -l word (commandline -ct)
    set -l answers (git-scmproj __complete $typed[2..] "$word" 2>/dev/null)
    or return
    set -l directive (string sub -s 2 -- $answers[-1])
    set -e answers[-1]
    set -l flag (string match -r -- '^-[^=]*=' $word)
    for answer in $answers
        printf '%s%s\n' "$flag" $answer
    end
    # Bit 4 says that the word is no file name.
    if test (count $answers) -eq 0 -a (math "bitand($directive, 4)") -eq 0
        __fish_complete_path $word
    end
end

complete -c git-scmproj -f -a '(__git_scmproj_offer)'

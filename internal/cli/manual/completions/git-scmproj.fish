# Completion of "git scmproj" and "git-scmproj" in fish. The program itself knows the answers.
# It is loaded at start-up, because the completion of git in fish 3.6 finds no external command's.

function __git_scmproj_offer
    set -l typed (commandline -opc)
    if set -l at (contains -i -- scmproj $typed)
        set typed $typed[$at..]
    end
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
complete -c git -f -n '__fish_seen_subcommand_from scmproj' -a '(__git_scmproj_offer)'

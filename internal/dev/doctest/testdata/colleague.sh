# Since ~/shop was cloned, a colleague has published a change to the engine, and the manual has a commit that nobody has pinned.
echo "Reads have a limit." >>theirs/libs/engine/README
share "Limit reads"
git -C theirs/docs/manual commit -q --allow-empty -m "Describe the limit"
git -C theirs/docs/manual push -q

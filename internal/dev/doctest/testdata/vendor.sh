# Since ~/shop was cloned, the vendor of net has made the fix that the reader is about to make.
echo "Close each socket." >>theirs/libs/net/README
git -C theirs/libs/net commit -q -a -m "Take the fix"
git -C theirs/libs/net push -q

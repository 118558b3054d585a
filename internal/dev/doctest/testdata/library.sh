# Makes ~/player, a project with a fix in its component codec, and ~/codec, the clone of that library's maintainer.
for name in codec player; do
	repository "$name" "$name"
done

git -C codec config user.email maintainer@example.com
echo read >codec/io.c
echo 'test -s io.c' >codec/test.sh
chmod +x codec/test.sh
git -C codec add -A
git -C codec commit -q -m Start
git -C codec push -q -u origin main main:stable

cd player
git scmproj init -q
git scmproj add -q https://example.com/codec.git libs/codec
git scmproj commit -q -m "Add the codec"
git push -q -u origin main
echo retry >>libs/codec/io.c
git -C libs/codec commit -q -a -m "Fix short reads"
echo trace >libs/codec/trace.c
git -C libs/codec add trace.c
git -C libs/codec commit -q -m "Trace each read"

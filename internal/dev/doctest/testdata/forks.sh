# The reader has forked the root and the engine.
for name in shop engine; do
	git clone -q --bare "server/$name.git" "server/me/$name.git"
done

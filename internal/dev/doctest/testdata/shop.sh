# Makes ~/shop, a clone of a project of three components.
for name in shop engine net manual codec; do
	git init -q -b main "seed/$name"
	printf '%s\n' "This is $name." >"seed/$name/README"
	git -C "seed/$name" add README
	git -C "seed/$name" commit -q -m Start
	git clone -q --bare "seed/$name" "server/$name.git"
done

git clone -q https://example.com/shop.git theirs
git scmproj -C theirs init -q
git scmproj -C theirs add -q ../engine.git libs/engine
git scmproj -C theirs add -q ../net.git libs/net
git scmproj -C theirs add -q ../manual.git docs/manual

# share MESSAGE publishes all that the colleague has changed.
share() {
	git scmproj -C theirs commit -q -A -m "$1"
	git scmproj -C theirs publish -q
}

share "List the components"
git scmproj clone -q https://example.com/shop.git

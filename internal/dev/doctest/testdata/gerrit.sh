# The project is under review, and its server answers as Gerrit does.
git config -f theirs/.bzrmeta/scmproj/project.cfg project.review true
git -C theirs commit -q -a -m "Review all changes"
git -C theirs push -q
git scmproj -C shop pull -q
for name in shop engine net manual; do
	ln -s "$GERRIT_HOOK" "server/$name.git/hooks/proc-receive"
	git -C "server/$name.git" config receive.advertisePushOptions true
	git -C "server/$name.git" config receive.procReceiveRefs refs/for
done

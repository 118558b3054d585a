# Makes the projects that the pages take the reader to have.

# push NAME MESSAGE commits all of a repository, and sends it to the server.
push() {
	git -C "theirs/$1" add -A
	git -C "theirs/$1" commit -q -m "$2"
	git -C "theirs/$1" push -q origin main
}

for name in motor net manual robot app; do
	repository "$name" "theirs/$name"
	echo "$name" >"theirs/$name/README"
	push "$name" Start
done

# ~/robot has submodules. Since it was cloned one of them has been moved, and another has a new commit.
for name in motor net manual; do
	git -C theirs/robot submodule -q add "../$name.git" "libs/$name"
done
push robot "Add the libraries"
git clone -q --recurse-submodules https://example.com/robot.git
echo brake >>theirs/motor/README
push motor "Brake sooner"
git -C theirs/robot submodule -q update --remote libs/motor
push robot "Take the new motor"
echo wiring >>theirs/manual/README
push manual "Describe the wiring"

# app.git has a manifest of west, whose pin is a commit behind.
cat >theirs/app/west.yml <<EOF
manifest:
  projects:
    - name: motor
      url: https://example.com/motor.git
      revision: $(git -C theirs/motor rev-parse HEAD~)  # tested
    - name: net
      url: https://example.com/net.git
      revision: main
EOF
push app "Add the manifest"

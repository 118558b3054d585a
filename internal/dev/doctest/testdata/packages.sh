# Makes the libraries log, json, http and zip, which have versions, and ~/weather, which requires log.

# version NAME VERSION MESSAGE commits all of a library, tags it, and sends both to the server.
version() {
	echo "$1: $3" >>"$1/NEWS"
	git -C "$1" add -A
	git -C "$1" commit -q -m "$3"
	git -C "$1" tag "v$2"
	git -C "$1" push -q -u origin main "v$2"
}

for name in log json http zip weather; do
	repository "$name" "$name"
done
version log 1.0.0 Start
version json 1.4.0 Start
version zip 0.9.0 Start
git scmproj -C http get -q 'json@^1.2' --url https://example.com/json.git
version http 2.1.0 Start
git scmproj -C weather get -q 'log@^1.0' --url https://example.com/log.git
git scmproj -C weather commit -q -m "Use log"

# Since then log has had two releases, and http a commit that is not released.
version log 1.1.0 "Rotate the files"
version log 2.0.0 "Drop the old calls"
echo "http: Follow redirects" >>http/NEWS
git -C http commit -q -a -m "Follow redirects"
git -C http push -q

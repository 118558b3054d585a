# Comes before the scripts that a page names. https://example.com/ leads to ~/server.
set -e
git config --global protocol.file.allow always
git config --global "url.file://$PWD/server/.insteadOf" https://example.com/

# repository NAME DIR makes an empty repository on the server, and one in DIR that has it as its origin.
repository() {
	git init -q --bare -b main "server/$1.git"
	git init -q -b main "$2"
	git -C "$2" remote add origin "https://example.com/$1.git"
}

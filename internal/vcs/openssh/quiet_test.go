package openssh

import "testing"

func TestOnlyAKnownProgramIsPutInBatchMode(t *testing.T) {
	for command, option := range map[string]string{
		"ssh":                                " -o BatchMode=yes",
		"/usr/bin/ssh -i 'my key'":           " -o BatchMode=yes",
		`"C:\Program Files\OpenSSH\SSH.exe"`: " -o BatchMode=yes",
		`'C:/Program Files/PuTTY/plink.exe'`: " -batch",
		"sshpass -e ssh":                     "",
		"/opt/ssh/wrapper":                   "",
		`ssh "$@" 2>>log; true`:              "",
		"":                                   "",
	} {
		if got, ok := InBatchMode(command); got != command+option || ok != (option != "") {
			t.Errorf("%s became %s", command, got)
		}
	}
}

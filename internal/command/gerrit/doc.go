// Package gerrit downloads a change from Gerrit, and checks it out. It only uses git, and asks no API.
package gerrit

// Package trailer knows the last paragraph of a commit message, in which lines such as Signed-off-by stand.
package trailer

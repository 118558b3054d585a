// Package pinlist writes the paragraph of a commit message that lists the pins which the commit moved. It works on
// text alone.
package pinlist

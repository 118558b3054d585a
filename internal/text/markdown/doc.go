// Package markdown writes outside text into Markdown so that it stays text, on a forge too.
package markdown

// Package yamlfile reads another tool's YAML file into a tree in which every value is text and knows
// its line: 1.10 and 0123456 are not numbers. Aliases and merge keys are resolved, within a limit.
// Every error names the file and the line.
package yamlfile

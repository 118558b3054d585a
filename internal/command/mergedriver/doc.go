// Package mergedriver merges two versions of a meta file: when git calls the driver, or afterwards for
// snapshot --resolve. It writes the merged file and the record of dropped pins, and moves no tree.
package mergedriver

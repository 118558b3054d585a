// Package exactjson is JSON for stored state, in which a string keeps every byte. encoding/json replaces
// the bytes that are not UTF-8, which file and branch names can hold. Here such a byte is stored as NUL
// and two hex digits; no name holds a NUL.
package exactjson

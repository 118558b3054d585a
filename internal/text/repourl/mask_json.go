package repourl

import (
	"bytes"
	"encoding/json"
	"slices"
)

// MaskJSON is Mask for each string of a valid JSON document, but for the values of the fields named in
// verbatim. Every other byte stays as it is.
func MaskJSON(document []byte, verbatim ...string) []byte {
	if !bytes.Contains(document, []byte("@")) {
		return document
	}
	var masked []byte
	var previous []byte
	for {
		start := bytes.IndexByte(document, '"')
		if start < 0 {
			return append(masked, document...)
		}
		end := start + 1
		for ; document[end] != '"'; end++ {
			if document[end] == '\\' {
				end++
			}
		}
		between, literal := document[:start], document[start:end+1]
		masked = append(masked, between...)
		if string(bytes.TrimSpace(between)) == ":" && slices.Contains(verbatim, string(bytes.Trim(previous, `"`))) {
			masked = append(masked, literal...)
		} else {
			masked = append(masked, maskLiteral(literal)...)
		}
		previous, document = literal, document[end+1:]
	}
}

func maskLiteral(literal []byte) []byte {
	var text string
	if !bytes.Contains(literal, []byte("@")) || json.Unmarshal(literal, &text) != nil || Mask(text) == text {
		return literal
	}
	var encoded bytes.Buffer
	encoder := json.NewEncoder(&encoded)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(Mask(text))
	return bytes.TrimSpace(encoded.Bytes())
}

package yamlfile

import (
	"bytes"

	"go.yaml.in/yaml/v3"
)

// Marshal writes a document with two-space indentation, quoting text that could pass for a number.
func Marshal[Document any](document Document) ([]byte, error) {
	var out bytes.Buffer
	encoder := yaml.NewEncoder(&out)
	encoder.SetIndent(2)
	if err := encoder.Encode(document); err != nil {
		return nil, err
	}
	err := encoder.Close()
	return out.Bytes(), err
}

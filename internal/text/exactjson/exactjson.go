package exactjson

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"reflect"
	"strings"
	"unicode/utf8"
)

// How encoding/json writes a NUL, and a byte that is not UTF-8.
const (
	encodedNUL     = `\u0000`
	encodedInvalid = `\ufffd`
)

// Marshal is json.Marshal, and escapes the bytes that it would replace.
func Marshal[T any](value T) ([]byte, error) {
	data, err := json.Marshal(value)
	if err != nil || !bytes.Contains(data, []byte(encodedInvalid)) && !bytes.Contains(data, []byte(encodedNUL)) {
		return data, err
	}
	return json.Marshal(mapStrings(reflect.ValueOf(value), escape).Interface())
}

// Unmarshal is the reverse of Marshal. into is a pointer.
func Unmarshal[T any](data []byte, into T) error {
	err := json.Unmarshal(data, into)
	if err == nil && bytes.Contains(data, []byte(encodedNUL)) {
		target := reflect.ValueOf(into).Elem()
		target.Set(mapStrings(target, unescape))
	}
	return err
}

func escape(text string) string {
	var escaped strings.Builder
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		if r == 0 || r == utf8.RuneError && size == 1 {
			fmt.Fprintf(&escaped, "\x00%02x", text[0])
		} else {
			escaped.WriteString(text[:size])
		}
		text = text[size:]
	}
	return escaped.String()
}

func unescape(text string) string {
	parts := strings.Split(text, "\x00")
	for i, part := range parts[1:] {
		if escaped, _ := hex.DecodeString(part[:min(2, len(part))]); len(escaped) == 1 {
			parts[i+1] = string(escaped) + part[2:]
		} else {
			parts[i+1] = "\x00" + part
		}
	}
	return strings.Join(parts, "")
}

// mapStrings returns a copy of value in which change has replaced each string, the keys of maps included.
func mapStrings(value reflect.Value, change func(string) string) reflect.Value {
	if value.IsZero() {
		return value
	}
	copied := reflect.New(value.Type()).Elem()
	copied.Set(value)
	switch value.Kind() {
	case reflect.String:
		copied.SetString(change(value.String()))
	case reflect.Pointer:
		copied.Set(reflect.New(value.Type().Elem()))
		copied.Elem().Set(mapStrings(value.Elem(), change))
	case reflect.Struct:
		for i := range value.NumField() {
			if field := value.Type().Field(i); field.IsExported() && field.Tag.Get("json") != "-" {
				copied.Field(i).Set(mapStrings(value.Field(i), change))
			}
		}
	case reflect.Slice:
		if value.Type().Elem().Kind() != reflect.Uint8 {
			copied.Set(reflect.MakeSlice(value.Type(), value.Len(), value.Len()))
			for i := range value.Len() {
				copied.Index(i).Set(mapStrings(value.Index(i), change))
			}
		}
	case reflect.Map:
		copied.Set(reflect.MakeMap(value.Type()))
		for key, element := range value.Seq2() {
			copied.SetMapIndex(mapStrings(key, change), mapStrings(element, change))
		}
	default:
	}
	return copied
}

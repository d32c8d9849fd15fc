package files

import (
	"bytes"
	"encoding/json"
	"fmt"
	"path/filepath"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/format/atomicfile"
	"github.com/jamhunt/jamhunt/internal/format/document"
)

const fileIndent = "  "

func save[T any](path string, content T) error {
	data, err := encodeFor(path, content)
	if err != nil {
		return err
	}
	return atomicfile.Write(path, data)
}

// saveChecked is save for content that may be unsound. It writes only what decode accepts.
func saveChecked[T any](path string, content T, decode func(root document.Value)) error {
	data, err := encodeFor(path, content)
	if err != nil {
		return err
	}
	root, err := document.Parse(path, data)
	if err == nil {
		decode(root)
		err = root.Err()
	}
	if err != nil {
		return fmt.Errorf("nothing was saved, because it would not load again: %w", err)
	}
	return atomicfile.Write(path, data)
}

// encodeFor encodes a file in the format that its name asks for.
func encodeFor[T any](path string, content T) (data []byte, err error) {
	if isJSON(path) {
		data, err = JSON(content, fileIndent)
	} else {
		data, err = encodeYAML(content)
	}
	if err == nil && len(data) > document.MaxBytes {
		const format = "%w: %s would be larger than the 256 MiB that can be read back; lower n or the horizon"
		return nil, fmt.Errorf(format, game.ErrTooLarge, path)
	}
	return data, err
}

func isJSON(path string) bool { return strings.EqualFold(filepath.Ext(path), ".json") }

func encodeYAML[T any](content T) ([]byte, error) {
	var data bytes.Buffer
	encoder := yaml.NewEncoder(&data)
	encoder.SetIndent(len(fileIndent))
	err := encoder.Encode(content)
	return data.Bytes(), err
}

// JSON encodes a value with a final newline, and leaves < and > readable.
func JSON[T any](value T, indent string) ([]byte, error) {
	var data bytes.Buffer
	encoder := json.NewEncoder(&data)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", indent)
	err := encoder.Encode(value)
	return data.Bytes(), err
}

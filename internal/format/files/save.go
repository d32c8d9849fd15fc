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

func save[T any](path string, content T) error {
	data, err := encode(content, isJSON(path))
	if err != nil {
		return err
	}
	if len(data) > document.MaxBytes {
		return fmt.Errorf("%w: %s would be larger than the 256 MiB that can be read back; lower n or the horizon", game.ErrTooLarge, path)
	}
	return atomicfile.Write(path, data)
}

func isJSON(path string) bool { return strings.EqualFold(filepath.Ext(path), ".json") }

func encode[T any](content T, asJSON bool) ([]byte, error) {
	if asJSON {
		return JSON(content, "  ")
	}
	var data bytes.Buffer
	encoder := yaml.NewEncoder(&data)
	encoder.SetIndent(2)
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

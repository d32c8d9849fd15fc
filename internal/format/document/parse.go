// Package document reads YAML and JSON strictly. Every error names the file and the line, and
// nothing is guessed: the YAML library alone would read 1.5 as the count 1 and 010 as 8.
package document

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"regexp"
	"strings"

	"go.yaml.in/yaml/v3"
)

// The limits on a file. They are far above real use, and keep a hostile file from eating the machine.
const (
	MaxBytes = 256 << 20
	maxMarks = 1_000_000
	maxDepth = 32
)

// Read returns the content of a file that is within the size limit.
func Read(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, cannotRead(path, err)
	}
	defer file.Close()
	tooLarge := fmt.Errorf("%s: the file is larger than the limit of 256 MiB", path)
	if info, err := file.Stat(); err == nil && info.Size() > MaxBytes {
		return nil, tooLarge
	}
	data, err := io.ReadAll(io.LimitReader(file, MaxBytes+1))
	if err != nil {
		return nil, cannotRead(path, err)
	}
	if len(data) > MaxBytes {
		return nil, tooLarge
	}
	return data, nil
}

func cannotRead(path string, err error) error {
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err
	}
	return fmt.Errorf("cannot read %s: %w", path, err)
}

// Load reads and parses a file.
func Load(path string) (Value, error) {
	data, err := Read(path)
	if err != nil {
		return Value{}, err
	}
	return Parse(path, data)
}

// Parse returns the one document in data. Messages call it by name.
func Parse(name string, data []byte) (Value, error) {
	text, err := Text(name, data)
	if err != nil {
		return Value{}, err
	}
	// The parser needs about 200 bytes for each value, so count before parsing.
	marks := 0
	for _, mark := range []string{",", ":", "- ", "-\n", "[", "{", "?"} {
		marks += strings.Count(text, mark)
	}
	if marks > maxMarks {
		return Value{}, fmt.Errorf("%s: the file has more than a million entries, which is the limit", name)
	}
	root, err := onlyDocument(name, asYAML(text))
	if err != nil {
		return Value{}, err
	}
	doc := &source{name: name, tree: root}
	root = root.Content[0]
	if _, _, err := doc.measure(root, 1, map[*yaml.Node][2]int{}); err != nil {
		return Value{}, err
	}
	return doc.value(root, ""), nil
}

var (
	startsLikeJSON = regexp.MustCompile(`^(\s|//.*)*\{`)
	slashComment   = regexp.MustCompile(`(?m)^[ \t]*//.*$`)
	jsonEscape     = regexp.MustCompile(`\\\\|\\/|\\u[dD][89abAB][[:xdigit:]]{2}\\u[dD][c-fC-F][[:xdigit:]]{2}`)
)

// asYAML rewrites what YAML does not take in JSON files: lines of comment, escaped slashes, and
// characters that are escaped in two halves.
func asYAML(text string) string {
	if !startsLikeJSON.MatchString(text) {
		return text
	}
	if strings.Contains(text, "//") {
		text = slashComment.ReplaceAllString(text, "")
	}
	if !strings.Contains(text, `\u`) && !strings.Contains(text, `\/`) {
		return text
	}
	return jsonEscape.ReplaceAllStringFunc(text, func(escape string) string {
		var character string
		if escape == `\\` || json.Unmarshal([]byte(`"`+escape+`"`), &character) != nil {
			return escape
		}
		return character
	})
}

func onlyDocument(name, text string) (root *yaml.Node, err error) {
	decoder := yaml.NewDecoder(bytes.NewReader([]byte(text)))
	for {
		var node yaml.Node
		switch err := decoder.Decode(&node); {
		case errors.Is(err, io.EOF) && root == nil:
			return nil, fmt.Errorf("%s:1: the file is empty; docs/files.md shows what it should hold", name)
		case errors.Is(err, io.EOF):
			return root, nil
		case err != nil:
			return nil, syntaxError(name, text, err)
		case len(node.Content) == 0 || node.Content[0].Tag == "!!null" && node.Content[0].Value == "":
		case root != nil:
			return nil, fmt.Errorf("%s:%d: a second document starts here; put each in a file of its own", name, node.Line)
		default:
			root = &node
		}
	}
}

var yamlMessage = regexp.MustCompile(`(?s)^yaml: (?:line (\d+): )?(.*)$`)

func syntaxError(name, text string, err error) error {
	line, problem := "1", err.Error()
	if parts := yamlMessage.FindStringSubmatch(problem); parts != nil {
		problem = parts[2]
		if parts[1] != "" {
			line = parts[1]
		}
	}
	fix := "check the indentation, brackets and quotes from this line on, and put formulas in double quotes"
	switch {
	case strings.Contains(problem, "exceeded max depth"):
		problem, fix = "nested too deeply", fmt.Sprintf("the limit is %d levels", maxDepth)
	case strings.Contains(text, "```"):
		fix = "remove the ``` lines that came along from Markdown"
	case strings.Contains(text, "\n\t") && !strings.HasPrefix(text, "{"):
		fix = "indent with spaces, not tabs"
	case strings.ContainsAny(text, "“”‘’"):
		fix = "use straight quotes, not curly ones"
	case strings.Contains(text, "//") || strings.Contains(text, "/*"):
		fix = "start comments with #, and " + fix
	}
	return fmt.Errorf("%s:%s: syntax error: %s; %s", name, line, problem, fix)
}

// measure returns the size and the height of a node with its aliases expanded, or the limit that it breaks.
func (doc *source) measure(node *yaml.Node, depth int, anchors map[*yaml.Node][2]int) (size, height int, err error) {
	if node.Kind == yaml.AliasNode {
		known, ok := anchors[node.Alias]
		if !ok {
			return 0, 0, fmt.Errorf("%s:%d: the alias *%s refers to itself; write the value out", doc.name, node.Line, node.Value)
		}
		size, height = known[0], known[1]
	}
	if depth+height > maxDepth {
		return 0, 0, fmt.Errorf("%s:%d: nested too deeply; the limit is %d levels", doc.name, node.Line, maxDepth)
	}
	// Long text counts for more, since each alias of it is read again.
	size += 1 + len(node.Value)/256
	for _, child := range node.Content {
		childSize, childHeight, err := doc.measure(child, depth+1, anchors)
		if err != nil {
			return 0, 0, err
		}
		if size, height = size+childSize, max(height, childHeight+1); size > 4*maxMarks {
			return 0, 0, fmt.Errorf("%s:%d: the aliases expand to more than 4 million values, which is the limit", doc.name, child.Line)
		}
	}
	if node.Anchor != "" {
		anchors[node] = [2]int{size, height}
	}
	return size, height, nil
}

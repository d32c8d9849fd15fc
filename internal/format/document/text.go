package document

import (
	"bytes"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Editors and word processors leave these behind. None has a meaning of its own in our files.
var tidy = strings.NewReplacer("\r\n", "\n", "\r", "\n", "\ufeff", "", "\u200b", "", "\u00a0", " ", "\u202f", " ")

const (
	dosEndOfFile = "\x1a"
	asciiDelete  = 0x7f
)

// Text decodes a file as UTF-8, UTF-16 or UTF-32, with plain line ends. In the comments of a
// document it takes any code page, and writes those bytes as \xe9.
func Text(name string, data []byte) (string, error) {
	text, legacy, err := decode(name, data)
	if err != nil || !legacy {
		return text, err
	}
	if _, err := Parse(name, data); err != nil {
		return "", err
	}
	return escapeStandIns(text), nil
}

// decode is Text with stand-ins for the odd bytes of what may be comments.
func decode(name string, data []byte) (text string, legacy bool, err error) {
	if wide := wideEncoding(data); wide != nil {
		decoded, err := wide.NewDecoder().Bytes(data)
		if err != nil || bytes.ContainsRune(decoded, utf8.RuneError) {
			const format = "%s:1: the file starts like UTF-16 or UTF-32 but is damaged; save it as UTF-8"
			return "", false, fmt.Errorf(format, name)
		}
		data = decoded
	}
	legacy = !utf8.Valid(data)
	if legacy {
		data = withStandIns(data)
	}
	text = strings.TrimSuffix(tidy.Replace(string(data)), dosEndOfFile)
	for at, r := range text {
		problem := ""
		if r == utf8.RuneError && !strings.HasPrefix(text[at:], "\ufffd") {
			problem = notUTF8(text[at])
		} else if r < ' ' && r != '\n' && r != '\t' || r == asciiDelete {
			problem = fmt.Sprintf("the control character 0x%02x has no place in a text file; remove it", r)
		}
		if problem != "" {
			return "", false, fmt.Errorf("%s:%d: %s", name, 1+strings.Count(text[:at], "\n"), problem)
		}
	}
	return text, legacy, nil
}

// wideEncoding goes by the byte-order mark, or by the zero bytes of a first character in ASCII.
func wideEncoding(data []byte) encoding.Encoding {
	if len(data) < 2 {
		return nil
	}
	switch {
	case len(data) >= 4 && data[2] == 0 && data[3] == 0 && data[0] != 0:
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case len(data) >= 4 && data[0] == 0 && data[1] == 0 && data[3] != 0:
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case data[0] == 0xff && data[1] == 0xfe, data[0] != 0 && data[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case data[0] == 0xfe && data[1] == 0xff, data[0] == 0 && data[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

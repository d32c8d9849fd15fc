// Package shell writes command lines that a POSIX shell reads back word for word.
package shell

import (
	"regexp"
	"strings"
)

var harmless = regexp.MustCompile(`^[\w@%+=:,./-]+$`)

// Join quotes each word that needs it.
func Join(words ...string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		quoted[i] = word
		if !harmless.MatchString(word) {
			quoted[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return strings.Join(quoted, " ")
}

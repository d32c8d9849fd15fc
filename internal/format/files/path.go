package files

import (
	"os"
	"path/filepath"
	"strings"
)

// Beside resolves a path that a file names.
func Beside(file, path string) string {
	if file == "" || filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(filepath.Dir(file), path)
}

// IsPath reports whether a word that is not the name of a built-in means a file.
func IsPath(word string) bool {
	name, _, _ := strings.Cut(word, ":")
	return isFile(word) || strings.ContainsAny(name, `./\`) || filepath.IsAbs(word)
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.IsDir()
}

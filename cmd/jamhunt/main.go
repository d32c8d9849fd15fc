// Command jamhunt finds the worst that an adversary can do to a backoff protocol.
package main

import (
	"os"

	"github.com/jamhunt/jamhunt/internal/cli"
)

func main() { os.Exit(cli.Main()) }

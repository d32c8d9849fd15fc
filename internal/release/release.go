// Package release tells which jamhunt this is.
package release

import "runtime/debug"

// Revision rises with each release that corrects wrong results. Unlike Name, it orders builds from
// source too. Results that carry none are of revision 0.
const Revision = 1

// version is set when a release is linked.
var version string

// Name is the version that a user sees.
func Name() string {
	if version != "" {
		return version
	}
	info, ok := debug.ReadBuildInfo()
	if ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "development"
}

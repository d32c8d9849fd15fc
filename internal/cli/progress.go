package cli

import (
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// progress returns a function that shows a bar on a terminal once work has lasted a moment, and a
// function that clears it. Elsewhere they show nothing.
func (a *app) progress(label string) (show func(done float64), clear func()) {
	file, ok := a.stderr.(*os.File)
	if !ok || !term.IsTerminal(int(file.Fd())) {
		return func(float64) {}, func() {}
	}
	const steps = 1000
	var bar *progressbar.ProgressBar
	start := time.Now()
	show = func(done float64) {
		if bar == nil && time.Since(start) > 300*time.Millisecond {
			bar = progressbar.NewOptions(steps, progressbar.OptionSetWriter(file), progressbar.OptionSetDescription(label),
				progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionClearOnFinish(), progressbar.OptionSetWidth(30))
		}
		if bar != nil {
			_ = bar.Set(min(int(done*steps), steps-1)) // a bar that cannot be drawn must not stop the work
		}
	}
	return show, func() {
		if bar != nil {
			_ = bar.Finish()
		}
	}
}

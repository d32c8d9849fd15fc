package exact

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/dustin/go-humanize"

	"github.com/jamhunt/jamhunt/game"
)

// refusal is a game.ErrTooLarge that says which limit was met.
type refusal struct {
	// limit is CutByMemory if more memory would help, and otherwise CutByWork.
	limit game.Cutoff
	size  string
	// byOption says that the limit was one of the caller's options.
	byOption bool
	// maxMemory is Options.MaxMemory, if that was the limit.
	maxMemory int64
}

func (r *refusal) Error() string { return fmt.Sprintf("%v: %s", game.ErrTooLarge, r.size) }

func (r *refusal) Unwrap() error { return game.ErrTooLarge }

// IsOutOfWork tells other packages that a higher Options.MaxWork would go further.
func (r *refusal) IsOutOfWork() bool { return r.byOption && r.limit == game.CutByWork }

// MemoryLimit tells other packages the Options.MaxMemory that was too low, or is 0.
func (r *refusal) MemoryLimit() int64 { return r.maxMemory }

// tooLarge refuses a size that no option allows.
func tooLarge(size string) error { return &refusal{limit: game.CutByWork, size: size} }

// limitMet is the limit behind an error, or 0 if that is no refusal.
func limitMet(err error) game.Cutoff {
	if r, ok := errors.AsType[*refusal](err); ok {
		return r.limit
	}
	return 0
}

// advise adds to a refusal what the user can do about it.
func advise(err error, advice string) error {
	if errors.Is(err, game.ErrTooLarge) {
		return fmt.Errorf("%w; %s", err, advice)
	}
	return err
}

// maxNumbered is the most configs that ids and places of 32 bits leave room for.
const maxNumbered = math.MaxInt32 / 2

var errTooManySituations = tooLarge("more situations than can be numbered")

func stepsText(work float64) string { return fmt.Sprintf("%.2g steps", work) }

func bytesText(bytes float64) string {
	if bytes > 1e15 {
		return "a petabyte or more"
	}
	return humanize.IBytes(uint64(bytes))
}

// usage is what a computation holds and has done, or is expected to.
type usage struct {
	bytes, work float64
	situations  int
	slot        int64
}

// certainty says whether a usage has been reached, or is only expected.
type certainty bool

const (
	reached  certainty = true
	expected certainty = false
)

// check refuses a usage past the limits. A forecast gets the benefit of some doubt.
func (o *Options) check(ctx context.Context, u usage, c certainty) error {
	doubt := 1.0
	if c == expected {
		doubt = 1.5
	}
	switch {
	case u.bytes > doubt*float64(o.MaxMemory):
		need := bytesText(u.bytes) + " of memory"
		return &refusal{game.CutByMemory, u.describe(c, need, bytesText(float64(o.MaxMemory))), true, o.MaxMemory}
	case o.MaxWork > 0 && u.work > doubt*o.MaxWork:
		return &refusal{game.CutByWork, u.describe(c, stepsText(u.work), stepsText(o.MaxWork)), true, 0}
	}
	return ctx.Err()
}

func (u usage) describe(c certainty, need, limit string) string {
	if u.situations <= 1 {
		return fmt.Sprintf("it would need about %s, where the limit is %s", need, limit)
	}
	size := fmt.Sprintf("it has %s situations by slot %d", humanize.Comma(int64(u.situations)), u.slot+1)
	if c == expected {
		// A trend tells which side of the limit a problem is on, but can be far off as a figure.
		return fmt.Sprintf("%s, and is on course to pass the limit of %s", size, limit)
	}
	return fmt.Sprintf("%s, and needs more than %s, where the limit is %s", size, need, limit)
}

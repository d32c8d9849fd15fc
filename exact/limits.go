package exact

import (
	"context"
	"fmt"
	"math"

	"github.com/dustin/go-humanize"

	"github.com/jamhunt/jamhunt/game"
)

func tooLarge(size string) error { return fmt.Errorf("%w: %s", game.ErrTooLarge, size) }

var errTooManySituations = tooLarge("more situations than can be numbered")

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

// check refuses a usage past the limits. A forecast gets the benefit of some doubt.
func (o *Options) check(ctx context.Context, u usage, forecast bool) error {
	doubt := 1.0
	if forecast {
		doubt = 1.5
	}
	var need, limit string
	switch {
	case u.bytes > doubt*float64(o.MaxMemory):
		need, limit = bytesText(u.bytes)+" of memory", bytesText(float64(o.MaxMemory))
	case o.MaxWork > 0 && u.work > doubt*o.MaxWork:
		need, limit = fmt.Sprintf("%.2g steps", u.work), fmt.Sprintf("%.2g steps", o.MaxWork)
	default:
		return ctx.Err()
	}
	if u.situations <= 1 {
		return tooLarge(fmt.Sprintf("it would need about %s, where the limit is %s", need, limit))
	}
	size := fmt.Sprintf("it has %s situations by slot %d", humanize.Comma(int64(u.situations)), u.slot+1)
	if forecast {
		// A trend tells which side of the limit a problem is on, but can be far off as a figure.
		return tooLarge(fmt.Sprintf("%s, and is on course to pass the limit of %s", size, limit))
	}
	return tooLarge(fmt.Sprintf("%s, and needs more than %s, where the limit is %s", size, need, limit))
}

// pace follows the memory and the work that one layer takes while it is worked through. Where the situations
// multiply with each slot, the last layer that fits would otherwise take most of the time.
type pace struct {
	from        usage
	done, total int
}

func (p pace) check(ctx context.Context, o *Options, u usage) error {
	if err := o.check(ctx, u, false); err != nil || p.done == 0 {
		return err
	}
	// Later situations lead more often to ones that are known already, so only a part is counted.
	rest := float64(p.total-p.done) / float64(p.done) / 4
	if grown := u.bytes - p.from.bytes; grown > 100<<20 {
		u.bytes += grown * rest
	}
	if spent := u.work - p.from.work; spent > 2e7 {
		u.work += spent * rest
	}
	return o.check(ctx, u, true)
}

// growth follows the width of the layers, so that a hopeless problem is refused long before it has
// filled the memory.
type growth struct {
	// peaks holds the largest width up to each layer.
	widths, peaks []float32
}

// ahead estimates how many times wider the layers are by a later one. It continues the power law
// of the recent layers, but no further than to reach times the present slot. Under a windowed
// protocol the layers swell and shrink again, so it goes no faster than the peaks have grown.
func (g *growth) ahead(until int64, reach float64) float64 {
	now := len(g.widths)
	if now < 2 {
		return 1
	}
	exponent := min(exponentSince(g.widths, now*3/4), exponentSince(g.peaks, now/2))
	if !(exponent > 0) {
		return 1
	}
	return math.Pow(min(max(float64(until)/float64(now), 1), reach), exponent)
}

func exponentSince(sizes []float32, then int) float64 {
	now := len(sizes)
	return math.Log(float64(sizes[now-1]/sizes[then-1])) / math.Log(float64(now)/float64(then))
}

// outlook is the memory to expect if it grows by a factor, or 0 while that is too uncertain to act
// on. Layers often widen steeply and then level off, so a long way below the limit only an
// overwhelming forecast counts.
func outlook(bytes, factor, limit float64) float64 {
	if bytes*factor < limit*limit/(8*bytes) {
		return 0
	}
	return bytes * factor
}

func (g *growth) note(width int) {
	if len(g.widths) == 1<<20 {
		return
	}
	peak := float32(width)
	if len(g.peaks) > 0 {
		peak = max(peak, g.peaks[len(g.peaks)-1])
	}
	g.widths, g.peaks = append(g.widths, float32(width)), append(g.peaks, peak)
}

package exact

import (
	"context"
	"math"
)

// Forecasts refuse a hopeless problem long before it has filled the memory.

// pace follows the memory and the work that one layer takes while it is worked through. Where the situations
// multiply with each slot, the last layer that fits would otherwise take most of the time.
type pace struct {
	from        usage
	done, total int
}

func (p pace) check(ctx context.Context, o *Options, u usage) error {
	// Less than this within a layer says too little about its rest.
	const tellingBytes, tellingWork = 100 << 20, 2e7
	if err := o.check(ctx, u, reached); err != nil || p.done == 0 {
		return err
	}
	// Later situations lead more often to ones that are known already, so only a part is counted.
	rest := float64(p.total-p.done) / float64(p.done) / 4
	grown := u.bytes - p.from.bytes
	if grown > tellingBytes {
		u.bytes += grown * rest
	}
	spent := u.work - p.from.work
	if spent > tellingWork {
		u.work += spent * rest
	}
	return o.check(ctx, u, expected)
}

// widthTrend follows the width of the layers.
type widthTrend struct {
	// peaks holds the largest width up to each layer.
	widths, peaks []float32
}

// ahead estimates how many times wider the layers are by a later one. It continues the power law
// of the recent layers, but no further than to twice the present slot. Under a windowed
// protocol the layers swell and shrink again, so it goes no faster than the peaks have grown.
func (w *widthTrend) ahead(until int64) float64 {
	const reach = 2
	now := len(w.widths)
	if now < 2 {
		return 1
	}
	exponent := min(exponentSince(w.widths, now*3/4), exponentSince(w.peaks, now/2))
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

func (w *widthTrend) note(width int) {
	const mostLayers = 1 << 20
	if len(w.widths) == mostLayers {
		return
	}
	peak := float32(width)
	if len(w.peaks) > 0 {
		peak = max(peak, w.peaks[len(w.peaks)-1])
	}
	w.widths = append(w.widths, float32(width))
	w.peaks = append(w.peaks, peak)
}

// forecast refuses a forward pass that is over a limit or heading there.
func (f *forward) forecast(ctx context.Context) error {
	const tellingWork = 4e8
	u := f.usage()
	if err := f.pace.check(ctx, &f.options, u); err != nil || u.work < tellingWork {
		return err
	}
	u.bytes = outlook(max(u.bytes-smallModel, 0), f.widths.ahead(f.lastsUntil), float64(f.options.MaxMemory))
	return f.options.check(ctx, u, expected)
}

// forecast refuses a graph that is over a limit, or that will be by the last layer.
func (v *solver) forecast(last int64) error {
	now := v.usage()
	now.work += v.backwardWork()
	if err := v.options.check(v.ctx, now, reached); err != nil {
		return err
	}
	// Arrays grow in leaps, so the trend is taken from the counts: what the layers hold for good.
	_, steady, _ := v.graph.size()
	trend := usage{bytes: steady, work: now.work, slot: now.slot}
	v.history = append(v.history, trend)
	then := v.history[(len(v.history)-1)*7/8]
	tellingWork := 2e8
	if v.options.MaxWork > 0 {
		tellingWork = min(tellingWork, v.options.MaxWork/10)
	}
	if now.work < tellingWork || then.slot >= now.slot {
		return nil
	}
	// The layers to come are so many stretches like the last, at the mean of their first and last width.
	stretches := float64(last+1-now.slot) / float64(now.slot-then.slot) * (1 + v.widths.ahead(last)) / 2
	now.bytes += stretches * (trend.bytes - then.bytes)
	now.work += stretches * (trend.work - then.work)
	return v.options.check(v.ctx, now, expected)
}

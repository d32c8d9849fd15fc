package protocols

import (
	"math"
	"sync"
)

// curve is the paper's sending probability q(x) = min(1, c·log(x)/x).
type curve struct {
	c float64
	// logs spares the logarithm for the small whole ages that most slots have.
	logs []float64
}

var wholeLogs = sync.OnceValue(func() []float64 {
	logs := make([]float64, 1<<16)
	for x := range logs {
		logs[x] = math.Log2(float64(x))
	}
	return logs
})

func curveOf(p Params) curve { return curve{p["c"], wholeLogs()} }

func (q *curve) at(x float64) float64 {
	var log float64
	if i := int(x); uint(i) < uint(len(q.logs)) && float64(i) == x {
		log = q.logs[i]
	} else {
		log = math.Log(x) * math.Log2E
	}
	if p := q.c * log / x; p < 1 {
		return p
	}
	return 1
}

// from bounds q at x and beyond. The curve peaks at e.
func (q *curve) from(x float64) float64 { return q.at(max(x, math.E)) }

// span is how long a ceiling taken at age x stays tight: within a fifth of the true probability.
func span(x float64) int64 { return int64(x/4) + 1 }

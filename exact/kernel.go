package exact

// term is a successor's vector of values with its probability.
type term struct {
	p      float64
	values []float64
}

// clearly is the factor by which an option must beat another. Without it rounding would decide
// ties, and fill the policy with pointless jams.
const clearly = 1 + 0x1p-47

// blend sets sum to reward plus the weighted terms.
func blend(sum []float64, reward float64, terms []term) {
	fill(sum, reward)
	for ; len(terms) >= 2; terms = terms[2:] {
		p, q, a, b := terms[0].p, terms[1].p, terms[0].values[:len(sum)], terms[1].values[:len(sum)]
		for i := range sum {
			sum[i] += p*a[i] + q*b[i]
		}
	}
	if len(terms) == 1 {
		p, a := terms[0].p, terms[0].values[:len(sum)]
		for i := range sum {
			sum[i] += p * a[i]
		}
	}
}

// improve takes a rival's value wherever that is clearly higher, and notes its option there.
func improve(best, options, rival []float64, option float64) {
	options, rival = options[:len(best)], rival[:len(best)]
	for i, x := range rival {
		if x > best[i]*clearly {
			best[i], options[i] = x, option
		}
	}
}

// sameFor is the number of leading options that equal current.
func sameFor(options []float64, current float64) int {
	for i, option := range options {
		if option != current {
			return i
		}
	}
	return len(options)
}

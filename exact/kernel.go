package exact

// The loops over budgets, in which the solver spends most of its time. Where the processor has
// vector instructions, kernel_amd64.s does the leading multiple of four, with the same rounding.

// term is a successor's vector of values with its probability.
type term struct {
	p      float64
	values []float64
}

// clearly is the factor by which an option must beat another. Without it rounding would decide
// ties, and fill the policy with pointless jams.
const clearly = 1 + 0x1p-47

func weigh(reward float64, terms []term, i int) float64 {
	for j := range terms {
		reward += float64(terms[j].p * terms[j].values[i]) // the conversion forbids a fused multiply-add
	}
	return reward
}

// blend sets sum to reward plus the weighted terms.
func blend(sum []float64, reward float64, terms []term) {
	for i := blendFast(sum, reward, terms); i < len(sum); i++ {
		sum[i] = weigh(reward, terms, i)
	}
}

// improve takes reward plus the weighted terms wherever that is clearly higher, and notes the option there.
func improve(best, options []float64, reward float64, terms []term, option float64) {
	for i := improveFast(best, options, reward, terms, option); i < len(best); i++ {
		if x := weigh(reward, terms, i); x > best[i]*clearly {
			best[i], options[i] = x, option
		}
	}
}

// sameFor is the number of leading options that equal current.
func sameFor(options []float64, current float64) int {
	i := sameForFast(options, current)
	for i < len(options) && options[i] == current {
		i++
	}
	return i
}

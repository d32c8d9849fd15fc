package exact

import "github.com/jamhunt/jamhunt/game"

// graph is the undecided configs that can occur after each number of slots, as the solver's passes
// see them: by their place in their layer. The game starts at the last place of layer 0.
type graph interface {
	// grow lists one more layer, and returns its width and the number of steps that lead into it.
	grow() (width int, steps int64, err error)
	// open makes a layer ready for the methods below, and returns its width. A neighbouring layer
	// stays open. Those methods are safe for concurrent use.
	open(t int64) (width int)
	site(t int64, place int32) site
	// injected is the place after one more node of each kind, which is an earlier one, or nowhere.
	injected(t int64, place int32) [kinds]int32
	// stocked is the first place with a node left to inject. All later ones have one too.
	stocked(t int64) int
	load(t int64, place int32, into *config)
	// steps lists the outcomes of a slot under the jams from low up to but not including high.
	steps(t int64, place int32, low, high game.Channels, into *outcomes)
	// size is the memory held, the part of it that grows steadily, and the number of configs met.
	size() (bytes, steady float64, situations int)
}

// site is what the passes need of a config.
type site struct {
	// reward is what the objective gains in expectation from playing a slot here.
	reward float64
	// mayStop says that the system is empty and all normal nodes have come.
	empty, mayStop bool
}

// kinds counts the kinds of node: normal, interference and late interference, as in policy.Row.Inject.
const kinds = 3

const nowhere = -1

var noInjections = [kinds]int32{nowhere, nowhere, nowhere}

// step leads to a place in the next layer or, where to is negative, to the decided config ^to.
type step struct {
	p  float64
	to int32
}

// outcomes holds the steps of several jams end to end.
type outcomes struct {
	steps []step
	ends  [4]int
}

package job

import (
	"context"

	"github.com/jamhunt/jamhunt/internal/answer"
	"github.com/jamhunt/jamhunt/internal/job/input"
)

// List names the built-in protocols, strategies and metrics.
type List struct{}

// Bind implements Request.
func (*List) Bind() []input.Input { return nil }

// Run implements Request.
func (*List) Run(context.Context, Host) (Outcome, error) {
	catalogue, err := answer.NewCatalogue()
	if err != nil {
		return Outcome{}, err
	}
	return Outcome{Answer: catalogue}, nil
}

package job

import (
	"slices"

	"github.com/jamhunt/jamhunt/game"
	"github.com/jamhunt/jamhunt/internal/answer"
	"github.com/jamhunt/jamhunt/internal/format/files"
	"github.com/jamhunt/jamhunt/internal/job/input"
	"github.com/jamhunt/jamhunt/protocols"
)

// noteReadings tells how the ambiguous parts of a request's files were read. A failure may stem from
// one, and an exported model must stay clean, so those get them on standard error.
func (o *Outcome) noteReadings(request Request) {
	readings := readingsOf(request, o.Answer)
	if _, isModel := o.Answer.(*answer.Export); isModel || o.Answer == nil {
		o.Complaints = append(o.Complaints, readings...)
		return
	}
	head := o.Answer.Header()
	head.Notes = slices.Concat(readings, head.Notes)
}

// readingsOf collects the readings of a request that has run.
func readingsOf(request Request, result answer.Answer) []string {
	switch r := request.(type) {
	case *Simulate:
		return r.play.readings
	case *Exact:
		return r.play.readings
	case *Solve:
		return r.setting.readings
	case *Hunt:
		return r.setting.readings
	case *Tune:
		return r.setting.readings
	case *Growth:
		return r.setting.readings
	case *ExportPrism:
		return r.setting.readings
	case *LowerBound:
		return slices.Concat(r.protocol.readings, rivalReadings(r.compare))
	case *Check:
		return slices.Concat(r.replacement.readings, recordReadings(result, !r.replacement.protocol.Given))
	}
	return nil
}

func protocolReadings(p game.Protocol) (readings []string) {
	for _, warning := range protocols.Warnings(p) {
		readings = append(readings, warning.Text)
	}
	return readings
}

func rivalReadings(nameOrPath string) []string {
	rival := protocolInputs{protocol: input.Optional[string]{Value: nameOrPath}}
	if _, err := rival.build(); err != nil {
		return nil // there is no rival, or the request has reported it
	}
	return rival.readings
}

// recordReadings covers the files that check went through.
func recordReadings(result answer.Answer, withOwnProtocols bool) (readings []string) {
	checked, ok := result.(*answer.Check)
	if !ok {
		return nil
	}
	for _, file := range checked.Files {
		own, protocol := files.Readings(file.Path)
		readings = append(readings, own...)
		if !withOwnProtocols {
			continue
		}
		for _, reading := range protocolReadings(protocol) {
			readings = append(readings, "the protocol of "+file.Path+": "+reading)
		}
	}
	return readings
}

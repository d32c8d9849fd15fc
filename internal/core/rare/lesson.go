package rare

import "github.com/jamhunt/jamhunt/internal/core/engine"

// lesson is what a pilot saw in one stage.
type lesson struct {
	games    []gameSeen
	children []childSeen
	work     float64
}

// gameSeen is a game at the start of the stage, whether or not it was played on.
type gameSeen struct {
	portrait               engine.Portrait
	weight, weightOfCopies float64
	copies                 int
}

// childSeen is a game that exceeded in the stage, or went on after it.
type childSeen struct {
	// parent is the index of its game at the start, and copies how many of that it stands for.
	parent, copies     int
	portrait           engine.Portrait
	goesOn, hadSuccess bool
	// weight is its own after the stage, and score what it counts for if it exceeded.
	weight, score                 float64
	tilt, tiltedSends, tiltedMean float64
}

func (l *lesson) addGame(p *particle) {
	l.games = append(l.games, gameSeen{p.portrait, p.weight, p.weightOfACopy * float64(p.copies), p.copies})
}

// addChild adds a child of the last game. It is kept unless it is settled.
func (l *lesson) addChild(copies int, weight, score float64, kept *particle, result *engine.Stage) {
	child := childSeen{
		parent: len(l.games) - 1, copies: copies, weight: weight, score: score, hadSuccess: result.HadSuccess,
		tilt: result.Tilt, tiltedSends: result.TiltedSends, tiltedMean: result.TiltedMean,
	}
	if kept != nil {
		child.goesOn = true
		child.portrait = kept.portrait
	}
	l.children = append(l.children, child)
}

// lessonsOf joins what some pilots saw in a stage.
func lessonsOf(pilots []total, stage int) (all lesson) {
	for _, pilot := range pilots {
		if stage >= len(pilot.lessons) {
			continue
		}
		one := pilot.lessons[stage]
		for _, child := range one.children {
			child.parent += len(all.games)
			all.children = append(all.children, child)
		}
		all.games = append(all.games, one.games...)
		all.work += one.work
	}
	return all
}

package rare

import "github.com/jamhunt/jamhunt/internal/core/engine"

// lesson is what a pilot saw in one stage.
type lesson struct {
	parents  []parentSeen
	children []childSeen
	work     float64
}

type parentSeen struct {
	portrait engine.Portrait
	// weight is that of all its copies.
	weight float64
	copies int
}

// childSeen is a game that exceeded in the stage, or went on after it.
type childSeen struct {
	parent   int
	portrait engine.Portrait
	goesOn   bool
	// weight is its own after the stage, and score what it counts for if it exceeded.
	weight, score           float64
	tiltedSends, tiltedMean float64
}

func (l *lesson) addParent(p *particle) {
	l.parents = append(l.parents, parentSeen{p.portrait, p.weight * float64(p.copies), p.copies})
}

// addChild adds a child of the last parent. It is kept unless it is settled.
func (l *lesson) addChild(weight, score float64, kept *particle, result *engine.Stage) {
	child := childSeen{
		parent: len(l.parents) - 1, weight: weight, score: score,
		tiltedSends: result.TiltedSends, tiltedMean: result.TiltedMean,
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
			child.parent += len(all.parents)
			all.children = append(all.children, child)
		}
		all.parents = append(all.parents, one.parents...)
		all.work += one.work
	}
	return all
}

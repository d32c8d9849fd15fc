package search

import (
	"math"
	"slices"

	"github.com/jamhunt/jamhunt/strategies"
)

// mutation is a copy of a strategy on its way to becoming a challenger.
type mutation struct {
	*space
	rules *strategies.Rules
	seen  *survey
	// donor is another good strategy to borrow rules from.
	donor *strategies.Rules
}

// mutate returns a changed copy of a strategy. It may by chance be unchanged.
func (sp *space) mutate(parent *strategies.Rules, seen *survey, donor *strategies.Rules) *strategies.Rules {
	m := mutation{sp, clone(parent), seen, clone(donor)}
	changes := []func(){
		m.nudge, m.nudge, m.nudge, m.nudge, m.nudge, m.nudgeAll, m.tilt, m.tilt, m.tilt, m.tilt,
		m.addCondition, m.addCondition, m.replaceCondition, m.dropCondition,
		m.addRule, m.addRule, m.forkRule, m.dropRule, m.borrow,
	}
	if sp.channels == 2 {
		changes = append(changes, m.rechannel)
	}
	if len(parent.Injections) > 0 {
		changes = append(changes, m.recount, m.recount)
	}
	for range pick(sp.random, 1, 1, 1, 2, 2, 3) {
		pick(sp.random, changes...)()
	}
	return m.rules
}

// rule picks a rule, and returns its conditions and their site. It returns nil if there is no rule.
func (m *mutation) rule() (*[]strategies.Condition, site) {
	all := clauses(m.rules)
	if len(all) == 0 {
		return nil, site{}
	}
	i := m.random.IntN(len(all))
	if j := i - len(m.rules.Injections); j >= 0 {
		return all[i], m.site(m.seen, false, m.rules.Jams[j].Channel)
	}
	return all[i], m.site(m.seen, true, 0)
}

// someCondition picks a condition, with the situations in which it decides its rule.
func (m *mutation) someCondition() (*strategies.Condition, site) {
	when, at := m.rule()
	if when == nil || len(*when) == 0 {
		return nil, at
	}
	i := m.random.IntN(len(*when))
	return &(*when)[i], at.where(slices.Delete(slices.Clone(*when), i, i+1))
}

func (m *mutation) nudge() {
	if all := conditions(m.rules); len(all) > 0 {
		m.shift(pick(m.random, all...), pick(m.random, 0.05, 0.15, 0.4, 1))
	}
}

func (m *mutation) nudgeAll() {
	step := pick(m.random, 0.05, 0.15, 0.4)
	for _, c := range conditions(m.rules) {
		if c.Modulo == 0 && c.Value > 0 {
			c.Value *= math.Exp(step * m.random.NormFloat64())
		}
	}
}

func (m *mutation) shift(c *strategies.Condition, step float64) {
	change := step * m.random.NormFloat64()
	moved := c.Value * math.Exp(change)
	if isWhole(c) && math.Abs(moved-c.Value) < 1 {
		moved = math.Abs(c.Value + math.Copysign(1, change))
	}
	if c.Modulo > 0 {
		moved = math.Mod(moved, float64(c.Modulo))
	}
	c.Value = moved
}

// tilt turns a condition's boundary about a situation that lies on it, by changing one power.
func (m *mutation) tilt() {
	c, at := m.someCondition()
	if c == nil || len(c.Factors) == 0 || c.Modulo > 0 || c.Value <= 0 {
		return
	}
	f := m.feature(at)
	if m.oneIn(2) {
		f = pick(m.random, c.Factors...).Feature
	}
	factors := tilted(c.Factors, f, pick(m.random, 0.25, 0.25, 0.5, 1)*pick(m.random, -1.0, 1))
	nearest, scale := math.Inf(1), 1.0
	for range 16 {
		s := at.seen[m.random.IntN(len(at.seen))]
		before, after := s.product(c.Factors), s.product(factors)
		if distance := math.Abs(math.Log(before / c.Value)); distance < nearest && after > 0 && after < 1e100 {
			nearest, scale = distance, after/before
		}
	}
	c.Factors, c.Value = factors, c.Value*scale
}

func (m *mutation) addCondition() {
	if when, at := m.rule(); when != nil && len(*when) < maxConditions {
		*when = append(*when, m.condition(at.where(*when)))
	}
}

func (m *mutation) replaceCondition() {
	if c, at := m.someCondition(); c != nil {
		*c = m.condition(at)
	}
}

func (m *mutation) dropCondition() {
	if when, _ := m.rule(); when != nil && len(*when) > 0 {
		i := m.random.IntN(len(*when))
		*when = slices.Delete(*when, i, i+1)
	}
}

func (m *mutation) hasRoom() bool { return len(clauses(m.rules)) < maxRules }

func (m *mutation) addRule() {
	switch {
	case !m.hasRoom():
	case m.injects() && (m.scenario.D == 0 || m.oneIn(2)):
		m.insertInjection(m.injectRule(m.seen))
	default:
		m.rules.Jams = append(m.rules.Jams, m.jamRule(m.seen, m.channel()))
	}
}

func (m *mutation) insertInjection(rule strategies.InjectRule) {
	m.rules.Injections = slices.Insert(m.rules.Injections, m.random.IntN(len(m.rules.Injections)+1), rule)
}

// forkRule adds a copy of a rule that is looser in one condition, and applies only under a new one.
func (m *mutation) forkRule() {
	all := clauses(clone(m.rules))
	if len(all) == 0 || !m.hasRoom() {
		return
	}
	i := m.random.IntN(len(all))
	when := *all[i]
	if len(when) > 0 {
		m.shift(&when[m.random.IntN(len(when))], 0.6)
	}
	j := i - len(m.rules.Injections)
	if len(when) < maxConditions {
		when = append(when, m.condition(m.site(m.seen, j < 0, 0).where(when)))
	}
	if j >= 0 {
		m.rules.Jams = append(m.rules.Jams, strategies.JamRule{When: when, Channel: m.rules.Jams[j].Channel})
		return
	}
	rule := m.rules.Injections[i]
	rule.When = when
	m.insertInjection(rule)
}

func (m *mutation) dropRule() {
	if rules := len(clauses(m.rules)); rules > 0 {
		dropRule(m.rules, m.random.IntN(rules))
	}
}

func (m *mutation) borrow() {
	switch injections, jams := m.donor.Injections, m.donor.Jams; {
	case len(injections) > 0 && m.oneIn(3):
		if len(injections)+len(m.rules.Jams) <= maxRules {
			m.rules.Injections = injections
		}
	case !m.hasRoom():
	case len(injections) > 0 && m.oneIn(3):
		m.insertInjection(pick(m.random, injections...))
	case len(jams) > 0:
		m.rules.Jams = append(m.rules.Jams, pick(m.random, jams...))
	}
	m.donor = clone(m.donor)
}

// rechannel moves a jam rule to another channel, or splits one for both so that each can go its own way.
func (m *mutation) rechannel() {
	if len(m.rules.Jams) == 0 {
		return
	}
	i := m.random.IntN(len(m.rules.Jams))
	rule := &m.rules.Jams[i]
	if rule.Channel != 0 || !m.hasRoom() || m.oneIn(2) {
		rule.Channel = (rule.Channel + 1 + m.random.IntN(2)) % 3
		return
	}
	twin := clone(m.rules).Jams[i]
	rule.Channel, twin.Channel = 1, 2
	m.rules.Jams = append(m.rules.Jams, twin)
	m.nudge()
}

func (m *mutation) recount() {
	if len(m.rules.Injections) == 0 {
		return
	}
	rule := &m.rules.Injections[m.random.IntN(len(m.rules.Injections))]
	most := m.scenario.N
	if rule.Kind != strategies.Normal {
		most = m.scenario.Interference
		if m.oneIn(2) {
			rule.Kind = strategies.Interferer + strategies.LateInterferer - rule.Kind
			return
		}
	}
	change := pick(m.random, 0.2, 0.8) * m.random.NormFloat64()
	count := float64(min(rule.Count, most))
	rule.Count = int64(min(max(count*math.Exp(change)+math.Copysign(1, change), 1), float64(most)))
}

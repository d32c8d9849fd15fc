package exact

import (
	"bytes"
	"encoding/binary"
	"hash/maphash"
)

// group is a number of exchangeable nodes.
type group struct {
	state  int32
	sends  int32
	victim bool
	count  int64
}

func (g *group) order() uint64 {
	order := uint64(g.state)<<32 | uint64(g.sends)<<1
	if g.victim {
		order |= 1
	}
	return order
}

// config is everything about a game that its future depends on, apart from the budget and the
// clocks. Counters that nothing needs stay 0, so that more games share a config.
type config struct {
	pending, pendingInterferers      int64
	victimSends, mostSends, allSends int64
	// decided says that the objective can no longer change.
	decided bool
	groups  []group
}

func (c *config) active() (nodes int64) {
	for _, g := range c.groups {
		nodes += g.count
	}
	return nodes
}

func (c *config) victim() *group {
	for i := range c.groups {
		if c.groups[i].victim {
			return &c.groups[i]
		}
	}
	return nil
}

// add inserts a group in order, and merges it with an equal one.
func (c *config) add(g group) {
	if g.count == 0 {
		return
	}
	i, order := len(c.groups), g.order()
	for i > 0 && c.groups[i-1].order() > order {
		i--
	}
	if i > 0 && c.groups[i-1].order() == order {
		c.groups[i-1].count += g.count
		return
	}
	c.groups = append(c.groups, g)
	if i < len(c.groups)-1 {
		copy(c.groups[i+1:], c.groups[i:])
		c.groups[i] = g
	}
}

func (c *config) counters() [5]*int64 {
	return [...]*int64{&c.pending, &c.pendingInterferers, &c.victimSends, &c.mostSends, &c.allSends}
}

// encode writes a byte of flags, the counters that are not 0, and the groups.
func (c *config) encode(key []byte) []byte {
	key = append(key[:0], 0)
	for i, counter := range c.counters() {
		if *counter != 0 {
			key[0] |= 1 << i
			key = binary.AppendUvarint(key, uint64(*counter))
		}
	}
	if c.decided {
		key[0] |= 0x80
	}
	for i := range c.groups {
		g := &c.groups[i]
		key = binary.AppendUvarint(key, uint64(g.state))
		key = binary.AppendUvarint(key, uint64(uint32(g.order())))
		key = binary.AppendUvarint(key, uint64(g.count))
	}
	return key
}

func (c *config) decode(key []byte) {
	flags, rest := key[0], key[1:]
	read := func() uint64 {
		x, size := binary.Uvarint(rest)
		rest = rest[size:]
		return x
	}
	for i, counter := range c.counters() {
		if *counter = 0; flags>>i&1 != 0 {
			*counter = int64(read())
		}
	}
	c.decided, c.groups = flags&0x80 != 0, c.groups[:0]
	for len(rest) > 0 {
		state, tag := read(), read()
		c.groups = append(c.groups, group{int32(state), int32(tag >> 1), tag&1 != 0, int64(read())})
	}
}

// configs numbers configs. Its keys lie end to end in one array, which takes a quarter of the
// memory of a Go map and gives the collector nothing to follow.
type configs struct {
	keys []byte
	ends []int64
	// table holds a hash in the high half of each entry, and id+1 in the low half.
	table   []uint64
	seed    maphash.Seed
	scratch []byte
}

func newConfigs() configs {
	return configs{ends: []int64{0}, table: make([]uint64, 256), seed: maphash.MakeSeed()}
}

func (s *configs) count() int { return len(s.ends) - 1 }

func (s *configs) bytes() int64 { return int64(cap(s.keys) + 8*cap(s.ends) + 8*len(s.table)) }

func (s *configs) key(id int32) []byte { return s.keys[s.ends[id]:s.ends[id+1]] }

func (s *configs) load(id int32, into *config) { into.decode(s.key(id)) }

func (s *configs) id(c *config) int32 {
	s.scratch = c.encode(s.scratch)
	hash, mask := maphash.Bytes(s.seed, s.scratch)>>32, uint64(len(s.table)-1)
	at := hash & mask
	for ; s.table[at] != 0; at = (at + 1) & mask {
		if id := int32(s.table[at]) - 1; s.table[at]>>32 == hash && bytes.Equal(s.key(id), s.scratch) {
			return id
		}
	}
	s.keys = append(s.keys, s.scratch...)
	s.ends = append(s.ends, int64(len(s.keys)))
	s.table[at] = hash<<32 | uint64(s.count())
	if 2*s.count() > len(s.table) {
		s.grow()
	}
	return int32(s.count() - 1)
}

func (s *configs) grow() {
	old := s.table
	s.table = make([]uint64, 2*len(old))
	mask := uint64(len(s.table) - 1)
	for _, entry := range old {
		if entry != 0 {
			at := entry >> 32 & mask
			for s.table[at] != 0 {
				at = (at + 1) & mask
			}
			s.table[at] = entry
		}
	}
}

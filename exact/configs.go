package exact

import (
	"bytes"
	"encoding/binary"
	"hash/maphash"
)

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

func (s *configs) bytes() int64 {
	return int64(cap(s.keys) + bytesPerKeyEnd*cap(s.ends) + bytesPerTableEntry*len(s.table))
}

func (s *configs) key(id int32) []byte { return s.keys[s.ends[id]:s.ends[id+1]] }

func (s *configs) load(id int32, into *config) { into.decode(s.key(id)) }

func (s *configs) id(c *config) int32 {
	s.scratch = c.encode(s.scratch)
	hash := maphash.Bytes(s.seed, s.scratch) >> 32
	mask := uint64(len(s.table) - 1)
	at := hash & mask
	for ; s.table[at] != 0; at = (at + 1) & mask {
		id := int32(s.table[at]) - 1
		if s.table[at]>>32 == hash && bytes.Equal(s.key(id), s.scratch) {
			return id
		}
	}
	s.keys = append(roomy(s.keys, len(s.scratch)), s.scratch...)
	s.ends = append(roomy(s.ends, 1), int64(len(s.keys)))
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

// encode writes a byte of flags, the counters that are not 0, and the groups.
func (c *config) encode(key []byte) []byte {
	key = append(key[:0], 0)
	if c.pending|c.pendingInterferers != 0 {
		key = appendCounts(key, hasStock, c.pending, c.pendingInterferers)
	}
	if c.victimSends|c.mostSends|c.allSends != 0 {
		key = appendCounts(key, hasSends, c.victimSends, c.mostSends, c.allSends)
	}
	if c.decided {
		key[0] |= isDecided
	}
	for i := range c.groups {
		// Most groups have no tag, which the state's lowest bit tells.
		g := &c.groups[i]
		tag := uint64(uint32(g.order()))
		key = binary.AppendUvarint(key, uint64(g.state)<<1|min(tag, 1))
		key = binary.AppendUvarint(key, uint64(g.count))
		if tag != 0 {
			key = binary.AppendUvarint(key, tag)
		}
	}
	return key
}

const (
	hasStock = 1 << iota
	hasSends
	isDecided
)

func appendCounts(key []byte, flag byte, counts ...int64) []byte {
	key[0] |= flag
	for _, count := range counts {
		key = binary.AppendUvarint(key, uint64(count))
	}
	return key
}

// take reads a number of a key, and returns where the next starts.
func take(key []byte, at int) (int64, int) {
	var x int64
	for shift := 0; ; shift += 7 {
		x |= int64(key[at]&0x7f) << (shift & 63)
		if key[at] < 0x80 {
			return x, at + 1
		}
		at++
	}
}

func (c *config) decode(key []byte) {
	at := 1
	c.counters = counters{decided: key[0]&isDecided != 0}
	c.groups = c.groups[:0]
	if key[0]&hasStock != 0 {
		c.pending, at = take(key, at)
		c.pendingInterferers, at = take(key, at)
	}
	if key[0]&hasSends != 0 {
		c.victimSends, at = take(key, at)
		c.mostSends, at = take(key, at)
		c.allSends, at = take(key, at)
	}
	for at < len(key) {
		var state, count, tag int64
		state, at = take(key, at)
		count, at = take(key, at)
		if state&1 != 0 {
			tag, at = take(key, at)
		}
		g := group{state: int32(state >> 1), sends: int32(tag >> 1), victim: tag&1 != 0, count: count}
		c.groups = append(c.groups, g)
	}
}

package improve

// A scoped is a map whose latest entries can be taken back, as a walk leaves a part of the dominator tree.
type scoped[K comparable, V any] struct {
	latest  map[K]int // one more than a place in entries
	entries []entry[K, V]
}

type entry[K comparable, V any] struct {
	key    K
	value  V
	hidden int
}

func (s *scoped[K, V]) get(key K) (value V, ok bool) {
	if i := s.latest[key]; i > 0 {
		return s.entries[i-1].value, true
	}
	return value, false
}

func (s *scoped[K, V]) put(key K, value V) {
	if s.latest == nil {
		s.latest = map[K]int{}
	}
	s.entries = append(s.entries, entry[K, V]{key, value, s.latest[key]})
	s.latest[key] = len(s.entries)
}

func (s *scoped[K, V]) mark() int { return len(s.entries) }

func (s *scoped[K, V]) restore(mark int) {
	for ; len(s.entries) > mark; s.entries = s.entries[:len(s.entries)-1] {
		e := s.entries[len(s.entries)-1]
		s.latest[e.key] = e.hidden
	}
}

package machine

import (
	"slices"

	"lsem/internal/run/core"
)

var arithmetic = [...]struct{ plain, withConstant opcode }{
	core.Add: {opAdd, opAddK}, core.Sub: {opSub, opAddK}, core.Mul: {opMul, opMulK},
	core.Div: {opDiv, opDivK}, core.Rem: {opRem, opRemK},
	core.Add32: {opAdd32, opAdd32K}, core.Sub32: {opSub32, opAdd32K}, core.Mul32: {opMul32, opMul32K},
	core.Div32: {opDiv, opDivK}, // these pause if the divisor is -1, and otherwise nothing wraps
}

func (s *selector) arithmetic(n *node) {
	ops := arithmetic[n.from.Op]
	left, right := n.args[0], n.args[1]
	k := right.constant.word
	switch n.from.Op {
	case core.Sub, core.Sub32:
		if right.isSmall() && k.isInt32() {
			s.withConstant(n, ops.withConstant, 1, -k)
			return
		}
	case core.Div, core.Rem, core.Div32:
		if right.isSmall() && k > 0 && k.isShort() {
			n.cell = &value{word: reciprocal(k)}
			s.withConstant(n, ops.withConstant, 1, k)
			return
		}
	default:
		for i, arg := range []operand{left, right} {
			if !arg.isSmall() {
				continue
			}
			k := arg.constant.word
			if n.from.Op == core.Mul || n.from.Op == core.Mul32 {
				k, n.cell = k>>1, &value{word: safeFactor(k.integer())}
			}
			s.withConstant(n, ops.withConstant, i, k)
			return
		}
	}
	s.plain(n, ops.plain)
}

func (s *selector) test(n *node) {
	switch n.from.Op {
	case core.Move:
		n.k = trueWord
		s.plain(n, opSameK)
	case core.Less:
		s.comparison(n, 0)
	case core.LessEq:
		s.comparison(n, 1)
	case core.Equal:
		s.equality(n)
	case core.Is:
		s.is(n)
	case core.Within:
		s.bounds(n)
	}
}

// comparison selects < or ≤. Small integers are even words, so a slack of 1 turns the first into the second.
func (s *selector) comparison(n *node, slack word) {
	s.absorbGuards(n)
	switch left, right := n.args[0], n.args[1]; {
	case right.isSmall():
		s.withConstant(n, opLessK, 1, right.constant.word+slack)
	case left.isSmall():
		n.negated = true
		s.withConstant(n, opLessK, 0, left.constant.word+1-slack)
	default:
		n.k = slack
		s.plain(n, opLess)
	}
}

// absorbGuards takes over the checks of n's operands that stand just before it.
func (s *selector) absorbGuards(n *node) {
	for last := len(s.nodes) - 1; last >= 0 && s.nodes[last].op == opExpectSmall; last-- {
		check := s.nodes[last]
		arg := slices.IndexFunc(n.args, func(o operand) bool { return o.register == check.args[0].register })
		if arg < 0 || !core.Integer.Within(check.from.Want) {
			break
		}
		n.guards, s.nodes = append(n.guards, guard{check.from, arg}), s.nodes[:last]
	}
	slices.Reverse(n.guards)
}

// is selects Is, as a comparison with a word if either answer leaves a kind that has only one.
func (s *selector) is(n *node) {
	possible := n.args[0].kinds
	if w, ok := onlyWord(possible & n.from.Want); ok {
		n.k = w
		s.plain(n, opSameK)
	} else if w, ok := onlyWord(possible &^ n.from.Want); ok {
		n.k, n.negated = w, true
		s.plain(n, opSameK)
	} else {
		s.kindTest(n, opIsSmall, opIsTag, opIsInt32)
	}
}

func onlyWord(kinds core.Kinds) (word, bool) {
	for _, w := range []word{nilWord, unitWord, pairWord, closureWord, cellWord} {
		if w.kind() == kinds {
			return w, true
		}
	}
	return 0, false
}

func (s *selector) equality(n *node) {
	for i, arg := range n.args {
		if arg.isConstant() && !arg.constant.word.isObject() {
			s.withConstant(n, opSameK, i, arg.constant.word)
			return
		}
	}
	s.plain(n, opEqual)
}

// kindTest selects Expect or Is. A small integer has no kind bits, so what matters is which of
// them are wanted: all, none, or just those of 32 bits.
func (s *selector) kindTest(n *node, all, none, narrow opcode) {
	possible := n.args[0].kinds
	wanted := n.from.Want & possible
	n.k = word(wanted) << kindShift
	switch {
	case wanted&core.Integer == 0:
		s.plain(n, none)
	case wanted&core.Integer == possible&core.Integer:
		s.plain(n, all)
	case wanted == core.Int32:
		s.plain(n, narrow)
	}
}

// bounds selects Within, and absorbs the ArrayLen before it if nothing else needs the length.
func (s *selector) bounds(n *node) {
	if last := len(s.nodes) - 1; last >= 0 && s.nodes[last].op == opLength && s.nodes[last].from.Op != core.StrLen {
		length := s.nodes[last]
		if v := length.from.Dst; v != nil && n.from.Args[1] == core.Atom(v) && s.uses[v.Index] == 1 {
			s.nodes = s.nodes[:last]
			n.args[1] = length.args[0]
			n.k = payloadShift
			s.plain(n, opWithin)
			return
		}
	}
	if limit := n.args[1]; limit.isSmall() {
		s.withConstant(n, opWithinK, 1, limit.constant.word>>1)
		return
	}
	n.k = 1
	s.plain(n, opWithin)
}

func (s *selector) setElement(n *node) {
	op := byKinds(n.from.Fields[0], opSetIndexWord, opSetIndex)
	if element := n.args[2]; op == opSetIndexWord && element.isConstant() {
		op, n.k, n.args = opSetIndexK, element.constant.word, n.args[:2]
	}
	s.plain(n, op)
}

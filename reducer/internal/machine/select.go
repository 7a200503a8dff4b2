package machine

import (
	"lsem/internal/run/core"
	"lsem/lterm"
)

// A node is an instruction over registers. Its operands that are not constants become a, b and c.
type node struct {
	op   opcode
	dst  register
	args []operand
	k    word
	cell *value
	from *core.Instr

	guards  []guard
	negated bool
}

// A block is a core.Block after selection. Its last node stands for its exit, and holds the
// exit's operands.
type block struct {
	*core.Block
	params []register
	nodes  []node
}

// A selector picks the instructions of one function.
type selector struct {
	*compiler
	operands  []operand // what each variable of the core has become
	uses      []int32
	registers register
	nodes     []node // of the current block
}

// selectFunction gives f's blocks, and the number of registers that they use.
func (c *compiler) selectFunction(f *core.Func) ([]block, int) {
	s := selector{compiler: c, operands: make([]operand, f.Vars), uses: countUses(f)}
	blocks := make([]block, len(f.Blocks))
	for i, b := range f.Blocks {
		blocks[i].Block = b
		for _, p := range b.Params {
			blocks[i].params = append(blocks[i].params, s.define(p))
		}
		s.nodes = make([]node, 0, len(b.Body)+1)
		if i == 0 && f.Escapes {
			self := operand{register: s.fresh()}
			blocks[i].params = append(blocks[i].params, self.register)
			for k, v := range f.Captures {
				s.add(node{op: opCapture, dst: s.define(v), args: []operand{self}, k: word(k)})
			}
		}
		for _, in := range b.Body {
			s.instruction(in)
		}
		s.exit(&b.Exit)
		blocks[i].nodes = s.nodes
	}
	return blocks, int(s.registers)
}

func countUses(f *core.Func) []int32 {
	uses := make([]int32, f.Vars)
	for _, b := range f.Blocks {
		b.EachOperand(func(a *core.Atom) {
			if v, ok := (*a).(*core.Var); ok {
				uses[v.Index]++
			}
		})
	}
	return uses
}

func (s *selector) add(n node) { s.nodes = append(s.nodes, n) }

func (s *selector) fresh() register {
	s.registers++
	return s.registers - 1
}

func (s *selector) define(v *core.Var) register {
	if v == nil {
		return noRegister
	}
	s.operands[v.Index] = operand{register: s.fresh()}
	return s.operands[v.Index].register
}

// alias makes v another name for o. All kinds share one representation, so this costs nothing.
func (s *selector) alias(v *core.Var, o operand) {
	if v != nil {
		s.operands[v.Index] = o
	}
}

func (s *selector) operandsOf(atoms []core.Atom) []operand {
	args := make([]operand, len(atoms))
	for i, atom := range atoms {
		switch atom := atom.(type) {
		case *core.Var:
			args[i] = s.operands[atom.Index]
			args[i].kinds = atom.Holds
		case core.Const:
			args[i] = constantOperand(constant(atom))
		}
	}
	return args
}

// load is the instruction that makes a constant.
func load(v value) (opcode, word, *value) {
	if v.word.isObject() {
		return opGet, 0, &value{v.word, v.object}
	}
	return opConst, v.word, nil
}

// inRegisters loads the constants among args.
func (s *selector) inRegisters(args []operand) {
	for i, arg := range args {
		if arg.isConstant() {
			n := node{dst: s.fresh()}
			n.op, n.k, n.cell = load(arg.constant)
			s.add(n)
			args[i] = operand{register: n.dst, kinds: arg.kinds}
		}
	}
}

// plain gives n an opcode that takes all its operands from slots.
func (s *selector) plain(n *node, op opcode) {
	n.op = op
	s.inRegisters(n.args)
}

// withConstant gives n an opcode that takes k in place of operand i, of two.
func (s *selector) withConstant(n *node, op opcode, i int, k word) {
	n.op, n.k = op, k
	s.inRegisters(n.args[1-i : 2-i])
}

// byKinds picks the opcode that moves a bare word, if that is all there is to move.
func byKinds(kinds core.Kinds, forWord, forValue opcode) opcode {
	if kinds.Within(wordKinds) {
		return forWord
	}
	return forValue
}

func (s *selector) instruction(in *core.Instr) {
	n := node{args: s.operandsOf(in.Args), from: in}
	switch in.Op {
	case core.Move:
		s.alias(in.Dst, n.args[0])
		return
	case core.BigConst:
		s.alias(in.Dst, constantOperand(integerValue(in.Big)))
		return
	case core.Expect:
		s.alias(in.Dst, n.args[0])
		if !n.args[0].kinds.Within(in.Want) {
			n.dst = noRegister
			s.kindTest(&n, opExpectSmall, opExpectTag, opExpectInt32)
			s.add(n)
		}
		return
	case core.Add, core.Sub, core.Mul, core.Div, core.Rem:
		s.absorbGuards(&n)
		s.arithmetic(&n)
	case core.Add32, core.Sub32, core.Mul32, core.Div32:
		s.arithmetic(&n)
	case core.Less, core.LessEq, core.Equal, core.Is, core.Within:
		s.test(&n)
	case core.Not:
		s.plain(&n, opNot)
	case core.MakePair:
		n.k = pairWord
		s.plain(&n, opPair)
	case core.NewCell:
		n.k = cellWord
		s.plain(&n, opPair)
	case core.Fst:
		s.plain(&n, opFst)
	case core.Snd, core.Load:
		s.plain(&n, opSnd)
	case core.Store:
		s.plain(&n, opSetSnd)
	case core.Label:
		switch n.args[0].kinds {
		case core.Cell:
			s.plain(&n, opFst)
		case core.Array:
			s.plain(&n, opLength)
		}
	case core.ArrayLen, core.StrLen:
		s.plain(&n, opLength)
	case core.Index:
		s.plain(&n, byKinds(in.Fields[0], opIndexWord, opIndex))
	case core.SetIndex:
		s.setElement(&n)
	case core.GetGlobal:
		n.op, n.cell = byKinds(in.Global.Kinds, opGetWord, opGet), &s.globals[in.Global.Index]
	case core.SetGlobal:
		n.cell = &s.globals[in.Global.Index]
		s.plain(&n, byKinds(n.args[0].kinds, opSetWord, opSet))
	case core.At:
		n.args, n.cell = []operand{constantOperand(s.siteNumber(in.Site))}, &s.site
		s.plain(&n, opSetWord)
	case core.SaveSite:
		n.op, n.cell = opGetWord, &s.site
	case core.RestoreSite:
		n.cell = &s.site
		s.plain(&n, opSetWord)
	case core.Call:
		n.op = opCall0
	case core.Apply:
		n.op, n.args = opApply, closureLast(n.args)
	}
	n.dst = s.define(in.Dst)
	s.add(n)
}

// closureLast puts an Apply's operands in the order of the parameters of a closure's code.
func closureLast(args []operand) []operand { return []operand{args[1], args[0]} }

// siteNumber is the value that stands for a site.
func (c *compiler) siteNumber(site *lterm.Site) value {
	c.sites = append(c.sites, site)
	return value{word: small(int64(len(c.sites) - 1))}
}

func (s *selector) exit(exit *core.Exit) {
	n := node{dst: noRegister, args: s.operandsOf(exit.Operands()), from: exit.Instr}
	switch exit.Kind {
	case core.Branch:
		s.test(&n)
	case core.Return:
		s.plain(&n, opReturn)
	case core.TailCall:
		if exit.Instr.Op == core.Apply {
			n.args = closureLast(n.args)
		}
	}
	s.add(n)
}

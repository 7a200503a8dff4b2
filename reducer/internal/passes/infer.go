package passes

import "lsem/internal/run/core"

// The fields that an object may have.
const (
	firstField = iota
	secondField
	cellField
	elementField
	fieldCount
)

// objects are the kinds that have fields.
const objects = core.Pair | core.Cell | core.Array

var resultKinds = [core.Update + 1]core.Kinds{
	core.BigConst: core.Wide, core.Add: core.Integer, core.Sub: core.Integer, core.Mul: core.Integer, core.Read: core.Integer,
	core.Div: core.Int32, core.Rem: core.Int32, core.Add32: core.Int32, core.Sub32: core.Int32, core.Mul32: core.Int32, core.Div32: core.Int32,
	core.StrLen: core.Int32, core.StrHash: core.Int32, core.ArrayLen: core.Int32, core.Read32: core.Int32, core.SaveSite: core.Int32,
	core.Less: core.Bool, core.LessEq: core.Bool, core.Equal: core.Bool, core.Is: core.Bool, core.Within: core.Bool, core.Not: core.Bool,
	core.MakePair: core.Pair, core.Concat: core.Str, core.NewCell: core.Cell, core.NewArray: core.Array,
	core.MakeClosure: core.Closure, core.Apply: core.Any, core.Label: core.Int32 | core.Unit,
	core.StrCompare: core.Int32, core.Ord: core.Int32, core.Chr: core.Str, core.Substring: core.Str, core.ToText: core.Str,
	core.ReadChar: core.Int32, core.AtEnd: core.Bool, core.ArgumentCount: core.Int32, core.Argument: core.Integer | core.Str,
}

// An inference is a graph along which kinds flow. Its nodes are the variables, the functions'
// results, the globals, two for all that goes through closures and labels, and the fields.
//
// Nodes that may hold the same object are in one class, as in Steensgaard's analysis, and a
// class has one node for each field. So an array of arrays does not spoil an array of integers.
type inference struct {
	*graph
	kinds   []core.Kinds
	classes partition
	fields  map[int]*[fieldCount]int // of each class; 0 where it has none yet

	results, globals, applied, labels int
}

// infer finds the kinds of everything.
func (p *program) infer() {
	n := &inference{results: p.Vars, globals: p.Vars + len(p.Funcs), fields: map[int]*[fieldCount]int{}}
	n.applied = n.globals + len(p.Globals)
	n.labels = n.applied + 1
	p.scratch.reset(n.labels + 1)
	n.graph, n.kinds, n.classes = &p.scratch, make([]core.Kinds, n.labels+1), newPartition(n.labels+1)
	n.kinds[n.applied] = core.Any
	p.eachBlock(n.block)
	n.solve()

	for _, f := range p.Funcs {
		f.Result = n.kinds[n.results+f.Index]
		for _, v := range f.Captures {
			v.Holds = n.kinds[v.Index]
		}
	}
	for _, g := range p.Globals {
		g.Kinds = n.kinds[n.globals+g.Index]
	}
	p.eachBlock(func(_ *core.Func, b *core.Block) {
		b.EachDefinition(func(v *core.Var) { v.Holds = n.kinds[v.Index] })
		for _, in := range b.Body {
			if object, field := access(in); object != nil {
				if field <= secondField {
					in.Fields = [2]core.Kinds{n.fieldKinds(object, firstField), n.fieldKinds(object, secondField)}
				} else {
					in.Fields[0] = n.fieldKinds(object, field)
				}
			}
		}
	})
}

// access gives the object that in makes, reads or writes, and the field that it concerns.
func access(in *core.Instr) (object *core.Var, field int) {
	switch in.Op {
	case core.MakePair:
		return in.Dst, firstField
	case core.NewCell:
		return in.Dst, cellField
	case core.NewArray:
		return in.Dst, elementField
	case core.Fst:
		field = firstField
	case core.Snd:
		field = secondField
	case core.Load, core.Store:
		field = cellField
	case core.Index, core.SetIndex:
		field = elementField
	default:
		return nil, 0
	}
	object, _ = in.Args[0].(*core.Var)
	return object, field
}

func (n *inference) block(f *core.Func, b *core.Block) {
	result := n.results + f.Index
	if b.Index == 0 && f.Escapes {
		for _, param := range b.Params {
			n.flow(n.applied, param.Index, core.Any)
		}
		n.flow(result, n.applied, core.Any)
	}
	eachFlow(b, func(arg core.Atom, param *core.Var) { n.put(arg, param.Index, core.Any|core.Unset) })
	for _, in := range b.Body {
		if in.Dst != nil {
			n.value(in, in.Dst.Index)
		}
		n.effect(in)
	}
	if b.Exit.Kind == core.TailCall {
		n.value(b.Exit.Instr, result)
		n.effect(b.Exit.Instr)
	} else if b.Exit.Kind == core.Return && len(b.Exit.Args) > 0 {
		n.put(b.Exit.Args[0], result, core.Any)
	}
}

// value says what flows out of in.
func (n *inference) value(in *core.Instr, into int) {
	n.kinds[into] |= resultKinds[in.Op]
	switch in.Op {
	case core.Move, core.Expect:
		want := in.Want
		if want == core.None {
			want = core.Any | core.Unset
		}
		n.put(in.Args[0], into, want)
	case core.Div:
		if n.put(in.Args[0], into, core.Wide); in.CanFail() {
			n.kinds[into] |= core.Wide // the least integer over −1
		}
	case core.Rem:
		n.put(in.Args[1], into, core.Wide)
	case core.Call:
		n.flow(n.results+in.Func.Index, into, core.Any)
	case core.Apply:
		n.flow(n.applied, into, core.Any)
	case core.Label:
		n.flow(n.labels, into, core.Any)
	case core.GetGlobal:
		n.flow(n.globals+in.Global.Index, into, core.Any|core.Unset)
	case core.Fst, core.Snd, core.Load, core.Index:
		if object, field := access(in); object != nil {
			n.flow(n.field(object, field), into, core.Any|core.Unset)
		}
	}
}

// effect says what in stores.
func (n *inference) effect(in *core.Instr) {
	object, field := access(in)
	switch in.Op {
	case core.SetGlobal:
		n.put(in.Args[0], n.globals+in.Global.Index, core.Any|core.Unset)
	case core.Apply:
		for _, arg := range in.Args[1:] {
			n.put(arg, n.applied, core.Any)
		}
	case core.MakePair:
		n.put(in.Args[0], n.field(object, firstField), core.Any)
		n.put(in.Args[1], n.field(object, secondField), core.Any)
	case core.NewCell, core.NewArray, core.Store, core.SetIndex:
		if in.Op == core.NewCell {
			n.put(in.Args[0], n.labels, core.Any)
		}
		if object != nil {
			n.put(in.Args[len(in.Args)-1], n.field(object, field), core.Any|core.Unset)
		}
	}
}

func (n *inference) put(a core.Atom, into int, mask core.Kinds) {
	if v, ok := a.(*core.Var); ok {
		n.flow(v.Index, into, mask)
	} else {
		n.kinds[into] |= a.Kinds() & mask
	}
}

func (n *inference) flow(from, into int, mask core.Kinds) {
	n.add(from, into, mask)
	if mask&objects != core.None {
		n.unify(from, into)
	}
}

func (n *inference) unify(a, b int) {
	if a, b = n.classes.find(a), n.classes.find(b); a == b {
		return
	}
	n.classes.union(a, b)
	mine, theirs := n.fields[a], n.fields[b]
	if theirs == nil {
		return
	}
	delete(n.fields, b)
	if mine == nil {
		n.fields[a] = theirs
		return
	}
	// Adopt first: joining two fields may merge this class again.
	for i, field := range theirs {
		if mine[i] == 0 {
			mine[i] = field
		}
	}
	for i, field := range *mine {
		if theirs[i] != 0 && theirs[i] != field {
			n.add(field, theirs[i], core.Any|core.Unset)
			n.flow(theirs[i], field, core.Any|core.Unset)
		}
	}
}

func (n *inference) field(object *core.Var, field int) int {
	class := n.classes.find(object.Index)
	if n.fields[class] == nil {
		n.fields[class] = new([fieldCount]int)
	}
	node := &n.fields[class][field]
	if *node == 0 {
		*node = len(n.kinds)
		n.kinds, n.last, n.classes = append(n.kinds, core.None), append(n.last, 0), append(n.classes, int32(*node))
	}
	return *node
}

func (n *inference) fieldKinds(object *core.Var, field int) core.Kinds {
	node := n.field(object, field)
	return n.kinds[node]
}

func (n *inference) solve() {
	work := make([]int32, 0, len(n.kinds))
	for node, kinds := range n.kinds {
		if kinds != core.None {
			work = append(work, int32(node))
		}
	}
	for len(work) > 0 {
		node := int(pop(&work))
		for next, mask := range n.successors(node) {
			if added := n.kinds[node] & mask &^ n.kinds[next]; added != core.None {
				n.kinds[next] |= added
				work = append(work, int32(next))
			}
		}
	}
}

// eachFlow visits each argument that b passes to a parameter of a block or a function, or to a capture.
func eachFlow(b *core.Block, visit func(arg core.Atom, param *core.Var)) {
	pass := func(args []core.Atom, params []*core.Var) {
		for i, param := range params {
			visit(args[i], param)
		}
	}
	for in := range b.Instrs() {
		switch in.Op {
		case core.Call:
			pass(in.Args, in.Func.Params())
		case core.MakeClosure:
			pass(in.Args, in.Func.Captures)
		}
	}
	if b.Exit.Kind == core.Jump {
		pass(b.Exit.Args, b.Exit.To[0].Params)
	}
}

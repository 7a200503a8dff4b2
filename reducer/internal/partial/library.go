package partial

import (
	"context"
	_ "embed"
	"sync"

	"lsem/grammar/source"
	"lsem/internal/run/core"
	"lsem/lterm"
)

//go:embed stores.lam
var libraryText string

// A machineOperation is an operation of the core that the library has and terms have not.
type machineOperation struct {
	op       core.Op
	operands []core.Kinds
	result   core.Kinds
}

const anything = core.Any | core.Unset

var machineOperations = map[string]machineOperation{
	"contents": {core.Load, []core.Kinds{core.Cell}, anything},
	"store":    {core.Store, []core.Kinds{core.Cell, anything}, core.None},
	"array":    {core.NewArray, []core.Kinds{core.Int32, core.Any}, core.Array},
	"size":     {core.ArrayLen, []core.Kinds{arrayKinds}, core.Int32},
	"index":    {core.Index, []core.Kinds{arrayKinds, core.Int32}, core.Any},
	"setIndex": {core.SetIndex, []core.Kinds{arrayKinds, core.Int32, core.Any}, core.None},
	"hashText": {core.StrHash, []core.Kinds{core.Str}, core.Int32},
	"within":   {core.Within, []core.Kinds{core.Integer, core.Int32}, core.Bool},
}

// library reads the library. A name that it leaves free is one of Library.builtin's.
var library = sync.OnceValue(func() *lterm.Program {
	program, err := lterm.Parse(&source.File{Name: "stores.lam", Text: libraryText}, nil)
	if err != nil {
		panic(err)
	}
	for _, def := range program.Declared {
		lterm.Walk(def.Term, func(t lterm.Term) bool {
			switch t := t.(type) {
			case *lterm.App:
				t.Site = nil
			case *lterm.If:
				t.Site = nil
			}
			return true
		})
	}
	return program
})

// A Library unfolds the routines of stores.lam into a program that has already been evaluated.
type Library struct {
	e      *evaluator
	byName map[string]value
}

// NewLibrary gives a library for open. Finish must follow its last use.
func NewLibrary(ctx context.Context, open *Open) *Library {
	defs := library().Declared
	e := newEvaluator(ctx, open, Options{Policy: Careful}, defs, nil)
	l := &Library{e, map[string]value{}}
	e.builtin, e.block = l.builtin, &core.Block{}
	for _, def := range defs {
		v := e.eval(def.Term, scope{origin: origin{light: true}})
		christen(v, def.Name)
		share(v, shared)
		e.defs[def], l.byName[def.Name] = v, v
	}
	return l
}

// Use adds to b the code of a routine, and gives its result and the block in which that code ends.
func (l *Library) Use(b *core.Block, site *lterm.Site, name string, args ...core.Atom) (core.Atom, *core.Block) {
	values := make([]value, len(args))
	for i, arg := range args {
		values[i] = arg
	}
	l.e.block, l.e.facts = b, nil
	result := l.e.reify(l.e.apply(l.byName[name], site, values...))
	if !l.e.live() {
		return core.UnitConst, &core.Block{}
	}
	return result, l.e.block
}

// Finish makes the functions that the routines call.
func (l *Library) Finish() { l.e.drain() }

func (l *Library) builtin(name string) value {
	e := l.e
	unary := func(run func(v value, site *lterm.Site) value) value {
		return &native{1, func(args []value, site *lterm.Site) value { return run(args[0], site) }}
	}
	switch name {
	case "unset":
		return core.UnsetConst
	case "isSet":
		return unary(func(v value, _ *lterm.Site) value { return e.is(v, core.Any) })
	case "isCell":
		return unary(func(v value, _ *lterm.Site) value { return e.is(v, core.Cell) })
	case "set":
		return unary(func(v value, site *lterm.Site) value { return e.expect(v, core.Any, site) })
	case "int32":
		return unary(func(v value, site *lterm.Site) value { return e.expect(v, core.Int32, site) })
	case "at":
		return unary(func(_ value, site *lterm.Site) value { return e.effect(core.At, site) })
	case "cell":
		return unary(func(v value, site *lterm.Site) value {
			return e.emit(core.NewCell, site, core.Cell, core.UnitConst, e.reify(v))
		})
	}
	m := machineOperations[name]
	return &native{len(m.operands), func(args []value, site *lterm.Site) value {
		operands := make([]core.Atom, len(args))
		for i, arg := range args {
			operands[i] = e.expect(arg, m.operands[i], site)
		}
		if m.result == core.None {
			return e.effect(m.op, site, operands...)
		}
		return e.emit(m.op, site, m.result, operands...)
	}}
}

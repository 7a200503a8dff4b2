package core

import (
	"context"
	"errors"
	"fmt"
	"slices"
)

// VerifyGraph checks what holds between any two passes: the blocks are numbered and well joined,
// arguments match parameters, and a variable's one definition dominates its uses in that function.
func VerifyGraph(p *Program) error {
	defined := map[*Var]bool{}
	var errs []error
	for _, f := range p.Funcs {
		complain := complaint(f, &errs)
		flow := f.Flow()
		homes := map[*Var]*Block{}
		for i, b := range f.Blocks {
			complain(b.Index != i, b, "has the wrong number")
			b.EachDefinition(func(v *Var) {
				complain(defined[v], b, "defines a variable again")
				defined[v], homes[v] = true, b
			})
			for _, next := range b.Exit.To {
				complain(next.Index == 0, b, "goes to the entry")
				complain(len(next.Params) != len(b.Exit.Args), b, "passes the wrong number of arguments")
				complain(b.Exit.Kind == Branch && len(flow.Preds[next.Index]) != 1, b, "branches to a join point")
			}
			for in := range b.Instrs() {
				complain(in.Op == Call && len(in.Args) != len(in.Func.Params()), b, "calls with the wrong number of arguments")
			}
		}
		for _, b := range f.Blocks {
			b.EachOperand(func(a *Atom) {
				v, ok := (*a).(*Var)
				complain(ok && homes[v] != nil && !flow.Dominates(homes[v], b), b, "uses a variable that does not dominate it")
			})
			later := map[Atom]bool{}
			for _, in := range slices.Backward(b.Body) {
				later[in.Dst] = true
				complain(slices.ContainsFunc(in.Args, func(a Atom) bool { return later[a] }), b, "uses a variable before it defines it")
			}
		}
	}
	return errors.Join(errs...)
}

// complaint gives the function that records a fault of one of f's blocks.
func complaint(f *Func, errs *[]error) func(wrong bool, b *Block, fault string) {
	return func(wrong bool, b *Block, fault string) {
		if wrong {
			*errs = append(*errs, fmt.Errorf("core: block %d of function %d (%s) %s", b.Index, f.Index, f.Name, fault))
		}
	}
}

// operandKinds are the kinds that an operation needs of its first operands.
var operandKinds = map[Op][]Kinds{
	Add: {Integer, Integer}, Sub: {Integer, Integer}, Mul: {Integer, Integer}, Div: {Integer, Integer}, Rem: {Integer, Integer},
	Add32: {Int32, Int32}, Sub32: {Int32, Int32}, Mul32: {Int32, Int32}, Div32: {Int32, Int32},
	Less: {Integer, Integer}, LessEq: {Integer, Integer}, Equal: {Any, Any}, Within: {Integer, Int32}, Not: {Bool},
	Fst: {Pair}, Snd: {Pair}, Concat: {Str, Str}, StrLen: {Str}, StrHash: {Str}, Load: {Cell}, Store: {Cell},
	NewArray: {Int32}, ArrayLen: {Array | Nil}, Index: {Array | Nil, Int32}, SetIndex: {Array | Nil, Int32},
	Apply: {Closure, Any}, Write: {Any}, WriteQuoted: {Any}, WriteByte: {Int32},
	StrCompare: {Str, Str}, Ord: {Str}, Chr: {Int32}, Substring: {Str, Int32, Int32}, ToText: {Any}, Argument: {Int32},
}

// Verify checks a finished program: its graph, that its functions are closed, and its kinds.
func Verify(p *Program) error {
	errs := []error{VerifyGraph(p)}
	for _, f := range p.Funcs {
		complain := complaint(f, &errs)
		vars := slices.Clone(f.Captures)
		for _, b := range f.Blocks {
			b.EachDefinition(func(v *Var) { vars = append(vars, v) })
		}
		for _, b := range f.Blocks {
			b.EachOperand(func(a *Atom) {
				if v, ok := (*a).(*Var); ok {
					complain(v.Index >= len(vars) || vars[v.Index] != v, b, "uses a free variable")
					complain(v.Holds == None, b, "uses a variable of no kind")
				}
			})
			fits := func(args []Atom, kinds ...Kinds) {
				for i, want := range kinds {
					complain(i >= len(args) || !args[i].Kinds().Within(want), b, "has an operand of the wrong kinds")
				}
			}
			for in := range b.Instrs() {
				complain(in.Op >= EmptyMemory, b, "still has a memory")
				fits(in.Args, operandKinds[in.Op]...)
				fits(in.Args, destinations(in)...)
			}
			switch exit := b.Exit; {
			case exit.Kind == Jump:
				fits(exit.Args, kindsOf(exit.To[0].Params)...)
			case exit.Kind == Return && f.Result != None:
				fits(exit.Args, f.Result)
			case exit.Kind == Branch && exit.Instr.Op == Move:
				fits(exit.Instr.Args, Bool)
			case exit.Kind == TailCall && exit.Instr.Op == Call:
				complain(exit.Instr.Func.Result != f.Result, b, "tail-calls a function with another result")
			}
		}
	}
	return errors.Join(errs...)
}

// destinations are the kinds of the places that in's operands flow into.
func destinations(in *Instr) []Kinds {
	switch in.Op {
	case Call:
		return kindsOf(in.Func.Params())
	case MakeClosure:
		return kindsOf(in.Func.Captures)
	case MakePair:
		return in.Fields[:]
	case NewCell, Store, NewArray:
		return []Kinds{Any, in.Fields[0]}
	case SetIndex:
		return []Kinds{Any, Any, in.Fields[0]}
	case SetGlobal:
		return []Kinds{in.Global.Kinds}
	}
	return nil
}

func kindsOf(vars []*Var) []Kinds {
	kinds := make([]Kinds, len(vars))
	for i, v := range vars {
		kinds[i] = v.Holds
	}
	return kinds
}

type verifyKey struct{}

// Verifying gives a context under which the normaliser verifies the core after every pass. Tests use it.
func Verifying(ctx context.Context) context.Context { return context.WithValue(ctx, verifyKey{}, true) }

// Verifies reports whether ctx comes from Verifying.
func Verifies(ctx context.Context) bool { return ctx.Value(verifyKey{}) != nil }

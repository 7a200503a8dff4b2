package core

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"lsem/grammar/source"
	"lsem/internal/text/notation"
	"lsem/lterm"
)

// deepestIndent bounds indentation, so that the text stays linear in the program.
const deepestIndent = 20

// Print lays a program out for reading. A block that one branch leads to stands inside that
// branch, and a loop or a join point follows the code that dominates it.
func Print(p *Program) string {
	text, _ := Listing(p)
	return text
}

// Listing is Print, and also gives the construct that each line comes from, or nil.
func Listing(p *Program) (text string, sites []*lterm.Site) {
	w := &printer{outer: names{}, funcs: map[*Func]string{}}
	for _, r := range p.Remarks {
		w.site = r.Site
		w.line(0, "-- "+r.String())
	}
	for _, g := range p.Globals {
		w.globals = append(w.globals, w.outer.fresh(g.Name, "g"))
		w.line(0, "global "+w.globals[g.Index]+": "+g.Kinds.String())
	}
	for _, f := range p.Funcs {
		w.funcs[f] = w.outer.fresh(f.Name, "f")
	}
	for _, f := range slices.Backward(p.Funcs) {
		if w.Len() > 0 {
			w.line(0, "")
		}
		w.function(f)
	}
	return w.String(), w.sites
}

// String gives the remark after the places of its equation and of its construct.
func (r Remark) String() string {
	place := func(at source.Pos) string { return fmt.Sprintf("%s:%d:%d", at.File.Name, at.Line(), at.Column()) }
	switch {
	case r.Site == nil || !r.Site.Pos.IsValid():
		return r.Text
	case !r.Site.Equation.IsValid():
		return place(r.Site.Pos) + ": " + r.Text
	}
	return place(r.Site.Equation) + ", for " + place(r.Site.Pos) + ": " + r.Text
}

// names counts the uses of each name.
type names map[string]int

// fresh gives hint, or fallback if hint is not a name, with a number if it is taken.
func (n names) fresh(hint, fallback string) string {
	if hint == "" || hint == "_" || strings.ContainsFunc(hint, func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' && r != '\''
	}) {
		hint = fallback
	}
	if n[hint]++; n[hint] == 1 {
		return hint
	}
	return hint + "." + strconv.Itoa(n[hint]-1)
}

type printer struct {
	strings.Builder
	outer   names
	globals []string
	funcs   map[*Func]string
	site    *lterm.Site // of the next line
	sites   []*lterm.Site

	flow   *Flow
	local  names
	vars   []string
	labels []string
}

func (w *printer) line(depth int, text string) {
	w.WriteString(strings.Repeat("  ", min(depth, deepestIndent)) + text + "\n")
	w.sites, w.site = append(w.sites, w.site), nil
}

func (w *printer) function(f *Func) {
	w.flow, w.local = f.Flow(), names{}
	w.vars, w.labels = make([]string, f.Vars), make([]string, len(f.Blocks))
	for _, b := range f.Blocks {
		if w.flow.IsHeader(b) {
			w.labels[b.Index] = w.local.fresh("loop", "")
		} else if preds := w.flow.Preds[b.Index]; len(preds) > 1 || len(preds) == 1 && preds[0].Exit.Kind == Jump {
			w.labels[b.Index] = w.local.fresh("join", "")
		}
	}
	head := "function " + w.funcs[f]
	if f.Escapes {
		head = "closure " + w.funcs[f] + "[" + w.params(f.Captures) + "]"
	}
	if head += "(" + w.params(f.Params()) + ")"; f.Result != None {
		head += ": " + f.Result.String()
	}
	w.line(0, head)
	w.region(f.Blocks[0], 1)
}

func (w *printer) define(v *Var) string {
	hint := v.Name
	if w.outer[hint] > 0 {
		w.local[hint] = max(w.local[hint], w.outer[hint])
	}
	w.vars[v.Index] = w.local.fresh(hint, "t")
	return w.vars[v.Index]
}

func (w *printer) params(params []*Var) string {
	texts := make([]string, len(params))
	for i, v := range params {
		texts[i] = w.define(v) + ": " + v.Holds.String()
	}
	return strings.Join(texts, ", ")
}

// region prints b and all that it dominates. The labelled blocks come last, and a row of them stays flat.
func (w *printer) region(b *Block, depth int) {
	pending := w.block(b, depth)
	for len(pending) > 0 {
		next := pending[len(pending)-1]
		w.line(depth, w.labels[next.Index]+"("+w.params(next.Params)+"):")
		pending = append(pending[:len(pending)-1], w.block(next, depth+1)...)
	}
}

// block prints b with the branches below it, and gives the labelled blocks that these dominate, the first last.
func (w *printer) block(b *Block, depth int) (labelled []*Block) {
	for {
		for _, in := range b.Body {
			w.site = in.Site
			w.statement(in, depth)
		}
		if w.site = b.Exit.Site; b.Exit.Instr != nil && b.Exit.Instr.Site != nil {
			w.site = b.Exit.Instr.Site
		}
		for _, child := range w.flow.Children[b.Index] {
			if w.labels[child.Index] != "" {
				labelled = append(labelled, child)
			}
		}
		if b.Exit.Kind != Branch {
			w.line(depth, w.exit(b.Exit))
			slices.SortFunc(labelled, func(a, b *Block) int { return b.Index - a.Index })
			return labelled
		}
		// Every arm ends by leaving, so the one that dominates more needs no indentation.
		test, inner, rest := w.expression(b.Exit.Instr), b.Exit.To[0], b.Exit.To[1]
		if w.flow.size(inner) > w.flow.size(rest) && !w.leavesLoop(b, inner) || w.leavesLoop(b, rest) && !w.leavesLoop(b, inner) {
			test, inner, rest = negation(b.Exit.Instr.Op, test), rest, inner
		}
		w.line(depth, "if "+test+" then")
		if w.leavesLoop(b, inner) && w.flow.size(inner) > 1 {
			w.labels[inner.Index] = w.local.fresh("done", "")
			w.line(depth+1, "goto "+w.labels[inner.Index]+"()")
			labelled = append(labelled, inner)
		} else {
			labelled = append(labelled, w.block(inner, depth+1)...)
		}
		b = rest
	}
}

func (w *printer) leavesLoop(from, to *Block) bool { return w.flow.Depth(to) < w.flow.Depth(from) }

// size counts the blocks that b dominates.
func (flow *Flow) size(b *Block) int { return flow.leave[b.Index] - flow.enter[b.Index] }

func negation(op Op, test string) string {
	if op == Move {
		return "not " + test
	}
	return "not (" + test + ")"
}

func (w *printer) statement(in *Instr, depth int) {
	switch {
	case in.Op == Move:
		w.vars[in.Dst.Index] = w.atom(in.Args[0]) // the same value, better known
	case in.Op == Expect:
		w.line(depth, w.expression(in))
		if in.Dst != nil {
			w.vars[in.Dst.Index] = w.atom(in.Args[0])
		}
	case in.Dst != nil:
		text := w.expression(in)
		w.line(depth, w.define(in.Dst)+" = "+text)
	default:
		w.line(depth, w.expression(in))
	}
}

func (w *printer) expression(in *Instr) string {
	args := w.atoms(in.Args)
	switch in.Op {
	case Move:
		return args[0]
	case Add, Sub, Mul, Div, Rem, Less, LessEq, Equal:
		return args[0] + " " + in.Op.String() + " " + args[1]
	case Within:
		return "0 <= " + args[0] + " < " + args[1]
	case Is:
		return args[0] + " is " + in.Want.String()
	case Expect:
		if in.Want == Any {
			return "expect " + args[0] + " assigned"
		}
		return "expect " + args[0] + ": " + in.Want.String()
	case BigConst:
		return in.Big.String()
	case Index:
		return args[0] + "[" + args[1] + "]"
	case SetIndex:
		return args[0] + "[" + args[1] + "] := " + args[2]
	case GetGlobal:
		return w.globals[in.Global.Index]
	case SetGlobal:
		return w.globals[in.Global.Index] + " := " + args[0]
	case MakeClosure:
		return "closure " + w.funcs[in.Func] + "[" + strings.Join(args, ", ") + "]"
	case Call:
		return w.funcs[in.Func] + "(" + strings.Join(args, ", ") + ")"
	case At:
		if in.Site.Pos.IsValid() {
			return fmt.Sprintf("at %d:%d", in.Site.Pos.Line(), in.Site.Pos.Column())
		}
	}
	return in.Op.String() + "(" + strings.Join(args, ", ") + ")"
}

func (w *printer) exit(exit Exit) string {
	args := strings.Join(w.atoms(exit.Args), ", ")
	switch exit.Kind {
	case Jump:
		return "goto " + w.labels[exit.To[0].Index] + "(" + args + ")"
	case Return:
		return strings.TrimSpace("return " + args)
	case TailCall:
		return "return " + w.expression(exit.Instr)
	case Fail:
		return "fail " + args
	}
	return "unreachable"
}

func (w *printer) atoms(atoms []Atom) []string {
	texts := make([]string, len(atoms))
	for i, a := range atoms {
		texts[i] = w.atom(a)
	}
	return texts
}

func (w *printer) atom(a Atom) string {
	c, constant := a.(Const)
	switch {
	case !constant:
		return w.vars[a.(*Var).Index]
	case c.Kind == Int32:
		return strconv.Itoa(int(c.Int))
	case c.Kind == Bool:
		return strconv.FormatBool(c.Int != 0)
	case c.Kind == Str:
		return notation.Quote(c.Str, false)
	case c.Kind == Unit:
		return "()"
	}
	return c.Kind.String()
}

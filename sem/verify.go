package sem

import (
	"slices"

	"lsem/grammar"
	"lsem/grammar/source"
	"lsem/grammar/tree"
	"lsem/internal/run/host"
	"lsem/internal/syntax"
	"lsem/internal/text/written"
	"lsem/lterm"
	"lsem/sem/internal/calculation"
)

// A Verdict says how many steps of a calculation hold, and which is the first that does not.
type Verdict = calculation.Verdict

// Verify checks calculations, laid out as [Derive] writes them, within the limits of h, which may
// be nil. The error is a [source.Diagnostics] if the file cannot be read, or that of a limit on the whole.
func Verify(s *Semantics, text *source.File, h *host.Host) (Verdict, error) {
	v := &verifier{Semantics: s, builder: newBuilder(s, Options{}), notation: s.notation(), fromASCII: map[string]string{}}
	v.scope = (&file{File: text, ancestors: s.files, notation: v.notation}).writtenScope(s.files)
	if isASCII(text.Text) {
		for name, spelt := range s.spelling(ASCII).changed {
			v.fromASCII[spelt] = name
		}
	}
	return calculation.Verify(v, text, host.OrDefault(h))
}

// A verifier shows a calculation the equations that a builder would apply.
type verifier struct {
	*Semantics
	builder   *builder
	notation  written.Notation
	scope     *written.Scope
	fromASCII map[string]string
}

// Parse goes by the notation of the equations, unless only the other can read the term.
func (v *verifier) Parse(at source.Pos, parameters []string) (written.Clause, error) {
	c, err := v.notation.RightSide(at, parameters...)
	if err != nil {
		other := v.notation
		other.Infix = !other.Infix
		if c, err := other.RightSide(at, parameters...); err == nil {
			return c, nil
		}
	}
	return c, err
}

func (v *verifier) Expand(file *source.File, e *written.Expr) (lterm.Term, error) {
	if err := v.scope.Resolve(e); err != nil {
		return nil, err
	}
	return lterm.Expand(file, e), nil
}

func (v *verifier) unspell(name string) string {
	if original, ok := v.fromASCII[name]; ok {
		return original
	}
	return name
}

func (v *verifier) Lookup(name string) lterm.Term { return v.Semantics.Lookup(v.unspell(name)) }

func (v *verifier) Grammar() *syntax.Grammar { return v.grammar() }

func (v *verifier) Forms(sort *tree.Sort) []*tree.Form { return v.formsOf(sort) }

func (v *verifier) ParsePhrase(text *source.File, sort *tree.Sort) (*tree.Node, error) {
	t, err := v.ParseProgram(text, grammar.Options{Sort: sort})
	if err != nil {
		return nil, err
	}
	return t.Root, nil
}

func (v *verifier) Function(spelt string, at source.Pos) (string, *tree.Sort, error) {
	f := v.function(v.unspell(spelt))
	if f == nil {
		return "", nil, refusal(at, "unknown semantic function "+source.Quote(spelt),
			"in "+v.Language()+", "+v.functionsHint()+"; --lang or --semantics chooses other equations")
	}
	return f.name, f.sort, nil
}

func (v *verifier) Arity(function string) int {
	least := -1
	for _, e := range v.function(function).equations {
		count := 0
		for lam, ok := e.template.(*lterm.Lam); ok; lam, ok = lam.Body.(*lterm.Lam) {
			count++
		}
		if least < 0 || count < least {
			least = count
		}
	}
	return least
}

func (v *verifier) Equation(p calculation.Phrase) (lterm.Term, func(*lterm.Free) (lterm.Term, calculation.Phrase)) {
	f := v.function(p.Function)
	for n := p.Node; n != nil; n = v.builder.desugar(n) {
		if f.dependsOnHoles(n) {
			return nil, nil
		}
		if e := f.match(n); e != nil && !e.left.isHole() {
			break
		}
		if sugar := v.sugarFor(n.Form.Sort); sugar != nil && len(f.equations) > 1 && sugar.dependsOnHoles(n) {
			return nil, nil
		}
	}
	in := v.builder.choose(phrase{f, p.Node})
	if in == nil {
		return nil, nil
	}
	return in.equation.template, func(name *lterm.Free) (lterm.Term, calculation.Phrase) {
		switch r := in.equation.slots[name]; {
		case r.term != nil:
			return r.term, calculation.Phrase{}
		case r.here:
			if i := slices.IndexFunc(in.holes, func(n *tree.Node) bool { return n.Form.Sort.Class == tree.Name }); i >= 0 && calculation.IsHole(in.holes[i]) {
				return apply(nil, lterm.NewAddr, v.leaf(in, in.holes[i])), calculation.Phrase{}
			}
			return v.builder.here(in), calculation.Phrase{}
		case r.function != nil:
			return nil, calculation.Phrase{Function: r.function.name, Node: in.holes[r.part]}
		default:
			return v.leaf(in, in.holes[r.part]), calculation.Phrase{}
		}
	}
}

// leaf is the builder's, with a free name for each hole.
func (v *verifier) leaf(in *instance, n *tree.Node) lterm.Term {
	switch {
	case calculation.IsHole(n):
		return &lterm.Free{Name: n.Text}
	case n.Form.Sort.Element != nil && len(n.Parts) == 2:
		return &lterm.Pair{First: v.leaf(in, n.Parts[0]), Second: v.leaf(in, n.Parts[1])}
	}
	if t := v.builder.leaf(in, n); t != nil {
		return t
	}
	return &lterm.Free{Name: n.Meaning} // an operator that the semantics does not define
}

// dependsOnHoles reports whether it takes more than n shows to tell which of f's equations it matches.
func (f *function) dependsOnHoles(n *tree.Node) bool {
	for _, e := range f.equations {
		if e.left.mayMatch(n) {
			return !e.left.isHole() && e.left.needsHoles(n)
		}
	}
	return false
}

func (p *pattern) mayMatch(n *tree.Node) bool {
	if p.isHole() || calculation.IsHole(n) {
		return true
	}
	if p.form == nil {
		return p.matches(n)
	}
	return p.form == n.Form && slices.EqualFunc(p.parts, n.Parts, (*pattern).mayMatch)
}

// needsHoles reports whether p, which may match n, spells out a part that n does not.
func (p *pattern) needsHoles(n *tree.Node) bool {
	if p.isHole() || calculation.IsHole(n) {
		return !p.isHole()
	}
	return !slices.EqualFunc(p.parts, n.Parts, func(p *pattern, n *tree.Node) bool { return !p.needsHoles(n) }) && p.form != nil
}

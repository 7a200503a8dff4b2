package derivation

import (
	"slices"
	"unicode/utf8"

	"lsem/grammar/tree"
)

// A term is a lambda term as on paper: its variables have names, and it may hold phrases that are
// not yet unfolded. Each variable is bound once in the whole derivation, and no binder is ever
// copied, so a term can be moved into or out of a scope without capture. Terms are rewritten in place.
type term struct {
	kind     kind
	text     string // of a word, an operator or a phrase, and the sign of an infix or of b → t, u
	variable *variable
	phrase   *Phrase
	shown    *tree.Node // the phrase's node, or what its sugar has become
	parts    []*term
}

type kind uint8

// The kinds of terms, with their parts. A pattern is made of uses, and a parameter of uses and pairs.
const (
	word        kind = iota // a constant, or a name that the derivation does not bind
	operator                // a primitive that is written with signs
	use                     // of a variable
	phrase                  // F⟦…⟧
	bottom                  // ⊥, which is no value
	application             // the function, then its arguments
	conditional             // the test and the two arms
	pair                    // the two components
	list                    // the elements
	infix                   // the operands of ∘, ::, ∧ or ∨
	negation                // the operand
	update                  // the function, then each point and its value
	cases                   // the subject, then the arms
	arm                     // a pattern and the body
	lambda                  // a parameter and the body
	fixedPoint              // a use of its variable, and the body
	let                     // a parameter, its value and the body
)

type variable struct {
	hint    string
	name    string    // chosen when it is first printed
	unready bool      // a fixed point binds it, and to evaluate it too early is an error
	helper  bool      // it is a helper's name
	clausal bool      // it is bound as in let f x = t
	outer   *variable // of the fixed point that makes such a binding recursive: the let's, whose name it shares
	alias   *term     // the atom that has been substituted for it

	awaitedBy []*helper // those in which it is free
}

func node(k kind, parts ...*term) *term { return &term{kind: k, parts: parts} }

func (v *variable) use() *term { return &term{kind: use, variable: v} }

func apply(function *term, args ...*term) *term {
	switch {
	case len(args) == 0:
		return function
	case function.kind == application:
		return node(application, slices.Concat(function.parts, args)...)
	}
	return node(application, slices.Concat([]*term{function}, args)...)
}

func (t *term) copy() *term { return new(*t) }

// clone copies all of a term that holds no binder.
func (t *term) clone() *term {
	whole := t.copy()
	whole.parts = slices.Clone(t.parts)
	for i, part := range t.parts {
		whole.parts[i] = part.clone()
	}
	return whole
}

func (t *term) binds() bool { return t.kind >= arm }

func (t *term) body() *term { return t.parts[len(t.parts)-1] }

// spine takes an application apart. Any other term is a head with no arguments.
func (t *term) spine() (head *term, args []*term) {
	if t.kind == application {
		return t.parts[0], t.parts[1:]
	}
	return t, nil
}

// isAtom reports whether t is a value that is short enough to be written any number of times.
func (t *term) isAtom() bool {
	const longest = 32
	return t.kind <= operator && len(t.text) <= longest || t.kind == use && !t.variable.unready
}

func (t *term) isAbstraction() bool { return t.kind == lambda || t.kind == fixedPoint }

func (t *term) isFunction() bool {
	return t.kind == lambda || t.kind == fixedPoint && t.body().kind == lambda
}

// walk calls visit on t and all its subterms, patterns included, from left to right.
func (t *term) walk(visit func(*term)) {
	visit(t)
	for _, part := range t.parts {
		part.walk(visit)
	}
}

// width is about the number of characters that t takes.
func (t *term) width() (width int) {
	t.walk(func(t *term) {
		switch t.kind {
		case use:
			width += 3
		case conditional:
			width += len("if then else ")
		case let, cases:
			width += len("let = in ")
		default:
			width += utf8.RuneCountInString(t.text) + 1
		}
	})
	return width
}

// variables lists those that occur in t, once each.
func (t *term) variables() (found []*variable) {
	t.walk(func(t *term) {
		if t.kind == use && !slices.Contains(found, t.variable) {
			found = append(found, t.variable)
		}
	})
	return found
}

func (t *term) freeVariables() []*variable {
	var bound []*variable
	t.walk(func(t *term) {
		if t.binds() {
			bound = append(bound, t.parts[0].variables()...)
		}
	})
	return slices.DeleteFunc(t.variables(), func(v *variable) bool { return slices.Contains(bound, v) })
}

// tidy makes the simplifications that go without saying. Each keeps the order of evaluation.
//
//	(λx. t) u                      ⇒  let x = u in t
//	(let x = u in t) v             ⇒  let x = u in t v
//	let x = (let y = u in v) in t  ⇒  let y = u; x = v in t
//	let (x, y) = (u, v) in t       ⇒  let x = u; y = v in t
//	let x = atom in t              ⇒  t, with the atom for x
//	let x = u in x                 ⇒  u
//	let x = u in f x               ⇒  f u
func (t *term) tidy() {
	for t.expose(); t.kind == let && t.simplifyLet(); {
		t.expose()
	}
	for _, part := range t.parts {
		part.tidy()
	}
	if t.kind != let || t.parts[0].kind != use {
		return
	}
	x, value := t.parts[0].variable, t.parts[1]
	switch f, args := t.body().spine(); {
	case f.variable == x && len(args) == 0:
		*t = *value
	case len(args) == 1 && args[0].variable == x && f.isAtom() && f.variable != x && !f.isHelper():
		*t = *apply(f, value)
	}
}

// isHelper reports whether t names a function that is written elsewhere, and may use any variable in scope.
func (t *term) isHelper() bool { return t.kind == use && t.variable.helper }

// expose substitutes for t if it is a variable, and brings out a let if it is an application.
func (t *term) expose() {
	for t.kind == use && t.variable.alias != nil {
		*t = *t.variable.alias
	}
	if t.kind != application {
		return
	}
	head, args := t.spine()
	switch head.expose(); head.kind {
	case application:
		*t = *apply(head, args...)
	case lambda:
		*t = *node(let, head.parts[0], args[0], apply(head.body(), args[1:]...))
	case let:
		*t = *node(let, head.parts[0], head.parts[1], apply(head.body(), args...))
	}
}

// simplifyLet reports whether it has rewritten t.
func (t *term) simplifyLet() bool {
	pattern, value, body := t.parts[0], t.parts[1], t.parts[2]
	switch value.expose(); {
	case value.kind == let:
		*t = *node(let, value.parts[0], value.parts[1], node(let, pattern, value.body(), body))
	case value.kind == pair && pattern.kind == pair && pattern.parts[0].kind == use:
		*t = *node(let, pattern.parts[0], value.parts[0], node(let, pattern.parts[1], value.parts[1], body))
	case value.isAtom() && pattern.kind == use:
		pattern.variable.alias, *t = value, *body
	default:
		return false
	}
	return true
}

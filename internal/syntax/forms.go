package syntax

import (
	"cmp"

	"lsem/grammar/source"
	"lsem/grammar/tree"
	"lsem/internal/syntax/lex"
)

var (
	sides   = map[string]tree.Side{"left": tree.Left, "right": tree.Right, "none": tree.Neither}
	classes = map[string]lex.Class{"name": {Kind: lex.Name}, "integer": {Kind: lex.Integer}, "string": {Kind: lex.String}, "raw": {Kind: lex.String, Raw: true}}
	marks   = []string{"left", "right", "none", "like", "above", "below", "name", "integer", "string", "raw"}
)

// sort reads what follows ::=.
func (r *reader) sort() error {
	if r.kind == mark && !r.margin {
		if class, ok := classes[r.text]; ok {
			return r.tokens(&class)
		} else if r.text == "operator" {
			return r.operators()
		}
	}
	if r.clause.extends = r.kind == ellipsis && !r.margin; r.clause.extends {
		if r.next(); !r.is("|") && r.kind != mark || r.margin {
			return r.expected("`|` or a mark", "a first `…` keeps the sort's forms, and the new ones follow it: S ::= … | skip")
		}
	}
	for first := true; first || !r.ended(); first = false {
		r.skipBar()
		var g group
		if err := r.marks(&g); err != nil {
			return err
		}
		for r.skipBar(); ; {
			form, err := r.form()
			if err != nil {
				return err
			}
			if g.forms = append(g.forms, form); !r.skipBar() || r.kind == mark && !r.margin {
				break
			}
		}
		r.clause.groups = append(r.clause.groups, g)
	}
	return nil
}

func (r *reader) skipBar() bool {
	bar := !r.margin && (r.is("|") || r.is("∣"))
	if bar {
		r.next()
	}
	return bar
}

func (r *reader) marks(g *group) (err error) {
	for r.kind == mark && !r.margin {
		name, pos := r.text, r.at(r.start)
		side, isSide := sides[name]
		_, isClass := classes[name]
		isPlace := name == "like" || name == "above" || name == "below"
		switch r.next(); {
		case isClass:
			return refuse(pos, "a class of tokens is the whole of its sort", "declare it apart, as in x ::= @"+name+", and use x in the forms")
		case !isSide && !isPlace:
			return refuse(pos, "unknown mark "+source.Quote("@"+name),
				cmp.Or(source.Suggest(name, marks), `a level opens with @left, @right or @none; the token @ is written "@"`))
		case isSide && g.marked, isPlace && g.place != "":
			return refuse(pos, "expected a form, found "+source.Quote("@"+name), "a level holds at least one form")
		case isSide:
			g.side, g.marked = side, true
		default:
			g.place = name
			if g.anchor, err = r.pattern(); err != nil {
				return err
			}
		}
		if g.marked && g.place == "like" {
			return refuse(pos, "`@like` joins a level, which has its side already", "for a new level, write @above or @below")
		}
	}
	return nil
}

func (r *reader) form() (form []word, err error) {
	for ; !r.ended() && r.kind != mark && !r.is("|") && !r.is("∣"); r.next() {
		switch {
		case r.kind == malformed:
			return nil, r.problem
		case r.is("⟦"), r.is("::="):
			return nil, refuse(r.at(r.start), "a form cannot hold "+source.Quote(r.text)+" without quotes", "the next clause starts at the margin, on a line of its own")
		case r.kind == quoted && r.text != "":
			if err := checkToken(r.at(r.start), r.text); err != nil {
				return nil, err
			}
		}
		form = append(form, r.word)
	}
	if form == nil {
		return nil, r.expected("a form", "the empty form is written ε, the token | is written \"|\", and a line that goes on with the one above is indented")
	}
	return form, nil
}

// operators reads what follows @operator: tokens, each with the name of its meaning.
func (r *reader) operators() error {
	for r.next(); r.clause.operators == nil || r.skipBar(); r.next() {
		token, err := r.token("an operator", `write op ::= @operator "+" add32 | "-" sub32`)
		if err != nil {
			return err
		}
		if r.ended() || r.kind != plain && r.kind != sign {
			return r.expected("the primitive or the definition that it stands for", "")
		}
		r.clause.operators = append(r.clause.operators, Operator{token, r.text})
	}
	return nil
}

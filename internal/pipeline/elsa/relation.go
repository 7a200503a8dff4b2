package elsa

import (
	"slices"
	"strings"

	"lsem/internal/run/alpha"
)

// A relation is what an arrow claims of two terms. Each holds up to the names of bound variables.
type relation struct {
	letters string
	denial  string // completes "this term is not", given "the one before"
	expands bool   // it sees through definitions
	holds   func(c checker, from, to *alpha.Term) bool
	// could says what the step could have been, or gives "".
	could func(c checker, from *alpha.Term) string
}

// relations lists the simplest first, as hints offer them.
var relations = []*relation{
	{letters: "a", denial: "a renaming of", holds: same},
	{letters: "d", denial: "the same, once definitions are expanded, as", expands: true, holds: same,
		could: func(c checker, from *alpha.Term) string { return "expanded, it is " + c.show(from) }},
	anywhere("b", "β", calculus.beta),
	anywhere("e", "η", calculus.eta),
	inOrder("n", "normal", normalOrder),
	inOrder("p", "applicative", applicativeOrder),
	{letters: "*", denial: "reached by β-steps from", expands: true, could: checker.tellNormalForm,
		holds: func(c checker, from, to *alpha.Term) bool { return c.reaches(from, to, false) }},
	{letters: "n*", denial: "reached in normal order from", expands: true, could: tellStep("normal", normalOrder),
		holds: func(c checker, from, to *alpha.Term) bool { return c.reaches(from, to, true) }},
	{letters: "p*", denial: "reached in applicative order from", expands: true, could: tellStep("applicative", applicativeOrder),
		holds: func(c checker, from, to *alpha.Term) bool { return c.follows(from, to, applicativeOrder) }},
	{letters: "~", denial: "the normal form of", expands: true, could: checker.tellNormalForm,
		holds: func(c checker, from, to *alpha.Term) bool {
			if !c.isNormal(to) {
				return false
			}
			normal, err := c.normalForm(from)
			c.Check(err)
			return normal.Class == to.Class
		}},
}

func relationNamed(letters string) *relation {
	if i := slices.IndexFunc(relations, func(r *relation) bool { return r.letters == letters }); i >= 0 {
		return relations[i]
	}
	return nil
}

func (r *relation) arrow(backward bool) string {
	if backward {
		return "<" + r.letters + "="
	}
	return "=" + r.letters + ">"
}

func arrowsHint() string {
	var arrows []string
	for _, r := range relations {
		arrows = append(arrows, r.arrow(false))
	}
	return "the steps are " + strings.Join(arrows, " ") + ", and each may end in :s, :w or :h, as in =n:h>"
}

func same(_ checker, from, to *alpha.Term) bool { return from.Class == to.Class }

// anywhere is one use of a rule, at any redex.
func anywhere(letters, name string, contract rule) *relation {
	const mostShown = 4
	return &relation{letters: letters, denial: "one " + name + "-step from",
		holds: func(c checker, from, to *alpha.Term) bool {
			for reduct := range c.reducts(from, contract, normalOrder) {
				if reduct.Class == to.Class {
					return true
				}
			}
			return false
		},
		could: func(c checker, from *alpha.Term) string {
			var shown []string
			for reduct := range c.reducts(from, contract, normalOrder) {
				if len(shown) == mostShown {
					shown = append(shown, "another")
					break
				}
				if text := c.show(reduct); !slices.Contains(shown, text) {
					shown = append(shown, text)
				}
			}
			if shown == nil {
				return "as written, it has no " + name + "-redex"
			}
			return "one " + name + "-step gives " + strings.Join(shown, " or ")
		},
	}
}

// inOrder is the one β-step that an order takes. A defined name may hide a redex that comes first,
// so either reading will do: as written, or expanded.
func inOrder(letters, name string, o order) *relation {
	return &relation{letters: letters, denial: "one step in " + name + " order from", could: tellStep(name, o),
		holds: func(c checker, from, to *alpha.Term) bool {
			leads := func(from, to *alpha.Term) bool {
				next := c.step(from, o)
				return next != nil && next.Class == to.Class
			}
			return leads(from, to) || leads(c.expand(from), c.expand(to))
		},
	}
}

func tellStep(name string, o order) func(checker, *alpha.Term) string {
	return func(c checker, from *alpha.Term) string {
		if next := c.step(from, o); next != nil {
			return "the next step in " + name + " order gives " + c.show(next)
		}
		return "as written, it has no β-redex"
	}
}

func (c checker) tellNormalForm(from *alpha.Term) string {
	normal, err := c.normalForm(from)
	if err != nil {
		return ""
	}
	told := "the normal form is " + c.show(normal)
	for _, d := range c.file.definitions {
		if c.expand(atomNamed(d.name)).Class == normal.Class {
			return told + ", which is `" + d.name + "`"
		}
	}
	return told
}

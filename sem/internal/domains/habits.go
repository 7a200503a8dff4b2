package domains

import (
	"slices"
	"strings"

	"lsem/grammar/source"
	"lsem/grammar/tree"
	"lsem/lterm"
)

// Two slips fit the domains, and yet are almost never meant: a statement that does its work and
// then drops its continuation, and a loop that keeps going back to the memory from before it.

// habits are what a clause has been seen to do.
type habits struct {
	parameters []*binder
	runsPart   bool // it hands a continuation to a part
	namesHole  bool
	assigns    bool

	loop    int // how many binders are in scope just inside the innermost fixed point, or 0
	suspect []staleUse
}

// A staleUse is a test or a turn of a loop that depends on nothing that the loop binds.
type staleUse struct {
	at           source.Pos
	outer, inner []*binder // those that it mentions, and those that it passes over
}

func (c *checker) noteMeaning(m Meaning) {
	if def, ok := m.Term.(*lterm.Def); ok {
		c.assigns = c.assigns || def.Name == "mset" || def.Name == "assign"
	} else if m.Function != "" {
		d := c.function(m.Function).resolved()
		c.runsPart = c.runsPart || d.kind == arrow && d.left.isContinuation()
	} else if m.Term == nil {
		c.namesHole = c.namesHole || m.Leaf == tree.Name
	}
}

func (c *checker) noteCall(head lterm.Term, arguments []lterm.Term, at source.Pos) {
	if def, ok := c.global(head).(*lterm.Def); ok && def.Name == "mget" {
		if key, ok := arguments[0].(*lterm.Free); ok && c.Names[key] == (Meaning{Leaf: tree.Name}) {
			c.witness(source.Pos{}, use{name, outOfData}) // no warning: a semantics may index its memory by names, and only a run can tell
		}
	}
	self := lterm.Var{Index: len(c.binders) - c.loop}
	if c.isDenotation(head) && slices.Contains(arguments, lterm.Term(self)) {
		c.noteStale(arguments, at)
	}
}

func (c *checker) noteTest(condition lterm.Term, at source.Pos) {
	c.noteStale([]lterm.Term{condition}, at)
}

func (c *checker) noteStale(terms []lterm.Term, at source.Pos) {
	if c.loop == 0 {
		return
	}
	use, plain := staleUse{at: at}, true
	for _, t := range terms {
		lterm.Walk(t, func(t lterm.Term) bool {
			c.spend()
			switch t := t.(type) {
			case *lterm.Lam, *lterm.Fix, *lterm.Let:
				plain = false
			case lterm.Var:
				plain = plain && len(c.binders)-t.Index <= c.loop
				use.outer = append(use.outer, c.binder(t))
			}
			return plain
		})
		if !plain {
			return
		}
	}
	c.spendMany(len(c.binders) - c.loop)
	use.inner = slices.Clone(c.binders[c.loop:])
	c.suspect = append(c.suspect, use)
}

// reviewHabits comes last, when the domains of the variables are known.
func (c *checker) reviewHabits() {
	if !c.Custom {
		return
	}
	isMemory := func(b *binder) bool { return b.domain.is(memory) }
	for _, s := range c.suspect {
		slices.Reverse(s.inner)
		if old, now := slices.IndexFunc(s.outer, isMemory), slices.IndexFunc(s.inner, isMemory); old >= 0 && now >= 0 {
			c.warn(s.at, source.Quote(s.outer[old].name)+" is the memory from before the loop, so this is the same at every turn",
				"the memory of this turn is "+source.Quote(s.inner[now].name), use{})
		}
	}
	for _, b := range c.parameters {
		if !b.used && !strings.HasPrefix(b.name, "_") && b.domain.isContinuation() && (c.runsPart || c.namesHole && c.assigns) {
			c.warn(c.Pos, "the continuation "+source.Quote(b.name)+" is never used, so what follows this construct is skipped",
				"go on with "+b.name+" (…); if a jump is meant, name the parameter _", use{})
		}
	}
}

package generate

import (
	"slices"
	"strings"

	"lsem/grammar/tree"
)

// A form that a semantics adds says only that a hole takes an expression or a name, and not
// whether that is a condition or a bound, a variable to assign or a name to bind. So each way of
// filling the holes is tried on a few tiny programs, and the plainest that work are kept.

// A filling is what goes into a hole.
type filling int

const (
	bySort         filling = iota // the sort says it all
	aNumber                       // for expressions and constants
	whileCondition                // a condition; beside a statement, one that is false after a few turns
	untilCondition                // one that is true after a few turns
	aList
	aText
	oldVariable // for names
	oldRoutine
	newConstant
	newVariable
	newRoutine
)

// A usage is one way to write a form.
type usage struct {
	form     *tree.Form
	fillings []filling // one for each hole
	result   kind      // of an expression
	guarded  bool      // its statements break out after a few turns
	penalty  int       // 0 if every hole and the result are integers; the lowest is preferred
}

// A construct is a form, as the usages that suit it.
type construct struct {
	usages []usage
	// jumps says that it mostly fails where it stands alone, as Continue and Raise do.
	jumps bool
}

const (
	probes    = 8
	maxUsages = 200
)

// Extended is like For, but its programs are smaller, and use some forms that semantics add to the
// language. To learn how, it asks whether some programs end without an error. The programs keep
// clear of the keywords of those forms, and of the others.
func Extended(language string, forms, others []*tree.Form, ends func(Program) bool) Generator {
	if language != "src" {
		return For(language)
	}
	respell := avoiding(slices.Concat(forms, others))
	var constructs []construct
	for _, form := range forms {
		constructs = append(constructs, learn(form, func(p Program) bool { return ends(respell(p)) }))
	}
	return func(seed uint64) Program { return respell(watchfulProgram(seed, constructs)) }
}

// avoiding gives a function that takes out the predefined words that some forms make keywords, as Read x; does.
func avoiding(forms []*tree.Form) func(Program) Program {
	otherwise := map[string][]string{"READ": {"(READ)", "2"}, "PRINT": {"Print(", "Write("}, "WRITE": {"Write(", "Print("}}
	for word, sign := range map[string]string{
		"ADD": "+", "SUB": "-", "MUL": "*", "DIV": "/", "MOD": "%", "LT": "<", "GE": ">=", "EQ": "=", "NE": "<>", "AND": "&&", "OR": "||", "NOT": "!",
	} {
		otherwise[word] = []string{"(" + word + " ", "(" + sign + " "}
	}
	var pairs []string
	for _, form := range forms {
		for _, item := range form.Items {
			pairs = append(pairs, otherwise[strings.ToUpper(item.Word)]...)
		}
	}
	replacer := strings.NewReplacer(pairs...)
	return func(p Program) Program {
		p.Text = replacer.Replace(p.Text)
		return p
	}
}

func learn(form *tree.Form, ends func(Program) bool) construct {
	var best []usage
	fewest := probes
	for _, u := range usagesOf(form) {
		if fewest == 0 && u.penalty > best[0].penalty {
			break
		}
		failures := 0
		for seed := uint64(0); seed < probes && failures <= fewest; seed++ {
			if !ends(u.probe(seed)) {
				failures++
			}
		}
		if failures < fewest || best == nil {
			best, fewest = []usage{u}, failures
		} else if failures == fewest && u.penalty == best[0].penalty {
			best = append(best, u)
		}
	}
	if fewest == probes { // nothing was learnt
		best = best[:1]
	}
	return construct{best, fewest > probes*3/4}
}

func (u usage) probe(seed uint64) Program {
	g := newSrc(seed)
	g.probing, g.names = true, []string{"c", "d", "e", "h", "k", "m", "n", "r", "s", "t", "u", "v", "w", "z"}
	return g.programAround(func() []string { return []string{g.show(u, 0)} })
}

// usagesOf lists the ways to write a form, the plainest first.
func usagesOf(form *tree.Form) []usage {
	usages := []usage{{form: form}}
	switch {
	case sortOf(form.Sort) == "E":
		usages = append(usages, usage{form: form, result: boolean, penalty: 1}, usage{form: form, result: mixed, penalty: 4})
	case mayLoop(form):
		usages = append(usages, usage{form: form, guarded: true, penalty: 3})
	}
	penalty := map[filling]int{whileCondition: 1, untilCondition: 1, aList: 2, aText: 2}
	for i := range holesOf(form) {
		var longer []usage
		for _, u := range usages {
			for _, f := range fillingsFor(form, i) {
				v := u
				v.fillings, v.penalty = append(slices.Clone(u.fillings), f), u.penalty+penalty[f]
				longer = append(longer, v)
			}
		}
		slices.SortStableFunc(longer, func(u, v usage) int { return u.penalty - v.penalty })
		usages = longer[:min(len(longer), maxUsages)]
	}
	return usages
}

func fillingsFor(form *tree.Form, hole int) []filling {
	holes := append(holesOf(form), "")
	declares := sortOf(form.Sort) == "D"
	switch holes[hole] {
	case "E":
		if mayLoop(form) {
			return []filling{aNumber, whileCondition, untilCondition, aList, aText}
		}
		return []filling{aNumber, whileCondition, aList, aText}
	case "Es":
		return []filling{aNumber, whileCondition}
	case "c":
		return []filling{aNumber, aText}
	case "xs":
		return []filling{newConstant, oldVariable}
	case "x":
		if declares && holes[hole+1] == "xs" {
			return []filling{newRoutine}
		} else if declares && hole == 0 {
			return []filling{newConstant, newVariable}
		}
		return []filling{oldVariable, newConstant, oldRoutine}
	}
	return []filling{bySort}
}

// sortOf names a sort by its usual metavariable.
func sortOf(sort *tree.Sort) string { return sort.Metavariables[0] }

func holesOf(form *tree.Form) (sorts []string) {
	for _, item := range form.Items {
		if item.Hole != nil {
			sorts = append(sorts, sortOf(item.Hole))
		}
	}
	return sorts
}

func isStatements(sort string) bool { return sort == "S" || sort == "Ss" }

// mayLoop reports whether a form is a statement that holds others.
func mayLoop(form *tree.Form) bool {
	return sortOf(form.Sort) == "S" && slices.ContainsFunc(holesOf(form), isStatements)
}

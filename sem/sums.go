package sem

import (
	"math/big"
	"slices"

	"lsem/grammar/source"
	"lsem/lterm"
	sig "lsem/sem/internal/signature"
)

// A domainClause is domain Name parameters = right side.
type domainClause struct {
	clause
	*sig.Declaration
	plain string // its text without comments, and with plain blanks
}

// domain reads a declaration. The reader stands on its first word.
func (r *reader) domain() error {
	start, after := r.Pos(), r.End
	d, end, problem := sig.ReadDeclaration(r.At(after))
	if problem != nil {
		return source.Diagnostics{problem}
	}
	for _, first := range r.file.domains {
		if first.Name == d.Name {
			return source.Diagnostics{{Pos: d.Pos, Message: "a second declaration of the domain " + source.Quote(d.Name),
				Notes: []source.Note{{Pos: first.Pos, Message: "the first is here"}}}}
		}
	}
	r.file.domains = append(r.file.domains, &domainClause{r.finish(start, end), d, plainDomain(r.File.Text[after:end])})
	return nil
}

// firstTag leaves room for the tags that a file adds by hand to the prelude's.
const firstTag = 10

// defineSums adds the injections, tests and constants of each summand to the first file that has
// it, unless that file defines the name itself. A value of a sum is a pair of a number and what
// was injected. The prelude's summands keep their numbers, so its values belong to a new Val too.
func defineSums(files []*file) {
	defined := map[sig.Tag]bool{}
	for _, f := range files {
		for _, d := range f.domains {
			for _, summand := range d.Summands {
				if defined[summand.Tag] {
					continue
				}
				number := slices.Index(sig.PreludeTags, summand.Tag)
				if number < 0 {
					number = firstTag + len(defined)
				}
				defined[summand.Tag] = true
				f.defineSummand(summand, number)
			}
		}
	}
}

func (f *file) defineSummand(summand sig.Summand, number int) {
	define := func(name string, body lterm.Term) {
		if !slices.ContainsFunc(f.definitions, func(d *definition) bool { return d.name == name }) {
			f.definitions = append(f.definitions, &definition{clause: clause{pos: summand.Pos}, name: name, body: body, summand: &summand.Tag})
		}
	}
	tag := &lterm.Int{Value: big.NewInt(int64(number))}
	if summand.Constant {
		define(summand.Name, &lterm.Pair{First: tag, Second: lterm.Unit{}})
		return
	}
	define(summand.Maker(), &lterm.Lam{Name: "v", Body: &lterm.Pair{First: tag, Second: lterm.Var{}}})
	define(summand.Test(), &lterm.Lam{Name: "t", Body: apply(nil, lterm.Equal, apply(nil, lterm.Fst, lterm.Var{}), tag)})
}

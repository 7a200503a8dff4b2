package breed

import (
	"math/rand/v2"
	"regexp/syntax"
	"slices"
	"strconv"
	"strings"

	"lsem/grammar/source"
	"lsem/grammar/tree"
	"lsem/internal/syntax/lex"
	"lsem/lterm"
)

// The tokens of a sort from which programs are made.
type tokens struct {
	usual []string // few, so that two draws often meet
	known []string // those that the equations mention, such as the names of a library
}

var (
	usualNames    = []string{"a", "b", "c", "A", "B", "C"}
	usualIntegers = []string{"0", "1", "1", "2", "2", "3", "5", "7", "-1"}
	usualStrings  = []string{`"a"`, `"b"`, `""`, `"abc"`, `'a'`, `'b'`}
)

const (
	fewest    = 3  // usual tokens of a class
	maxDigits = 4  // of a known integer
	samplings = 60 // of a spelling that the usual tokens do not fit
)

// constantsOf lists the strings and the small integers of some terms, each integer with its neighbours.
func constantsOf(terms []lterm.Term) (texts []string) {
	for _, t := range terms {
		lterm.Walk(t, func(t lterm.Term) bool {
			switch t := t.(type) {
			case lterm.Str:
				texts = append(texts, string(t))
			case *lterm.Int:
				if n := t.Value.Int64(); len(t.Value.String()) <= maxDigits {
					texts = append(texts, strconv.FormatInt(n-1, 10), t.Value.String(), strconv.FormatInt(n+1, 10))
				}
			}
			return true
		})
	}
	slices.Sort(texts)
	return slices.Compact(texts)
}

// tokensOf chooses those of a sort of names, constants or operators. None is a reserved word.
func (l *language) tokensOf(sort *tree.Sort, constants, reserved []string) (found tokens) {
	class := l.grammar.Class(sort)
	if class == nil {
		for _, op := range l.grammar.Operators(sort) {
			found.usual = append(found.usual, op.Token)
		}
		if sort.Class == tree.Constant {
			found.usual = append(found.usual, usualIntegers...)
		}
		return found
	}
	fitting := func(texts []string) []string {
		return slices.DeleteFunc(slices.Clone(texts), func(text string) bool { return slices.Contains(reserved, text) || !l.isToken(text, class) })
	}
	switch class.Kind {
	case lex.Integer:
		found.usual = fitting(usualIntegers)
	case lex.String:
		found.usual = fitting(usualStrings)
	default:
		found.usual = fitting(usualNames)
		found.usual = found.usual[:min(len(found.usual), fewest)]
	}
	if spelling, err := syntax.Parse(class.Spelling.String(), syntax.Perl); err == nil && len(found.usual) < fewest {
		random := rand.New(rand.NewPCG(0, 0))
		for i := 0; i < samplings && len(found.usual) < fewest; i++ {
			if text := sample(random, spelling); !slices.Contains(found.usual, text) {
				found.usual = append(found.usual, fitting([]string{text})...)
			}
		}
	}
	found.known = slices.DeleteFunc(fitting(constants), func(text string) bool { return slices.Contains(found.usual, text) })
	if len(found.usual) == 0 {
		found.usual = found.known
	}
	return found
}

// isToken reports whether a text is read as one token of a class.
func (l *language) isToken(text string, class *lex.Class) bool {
	read, err := l.grammar.Lexer().Scan(&source.File{Text: text})
	if err != nil || len(read.Tokens) != 2 || int(read.Tokens[0].End-read.Tokens[0].Start) != len(text) {
		return false
	}
	its := read.Class(read.Tokens[0].Terminal)
	return its != nil && (its == class || its.Like(class))
}

// sample gives a short text that a regular expression matches, in ASCII if it can.
func sample(random *rand.Rand, r *syntax.Regexp) string {
	var text strings.Builder
	times := 1
	switch r.Op {
	case syntax.OpLiteral:
		return string(r.Rune)
	case syntax.OpAnyChar, syntax.OpAnyCharNotNL:
		return "a"
	case syntax.OpCharClass:
		var plain []rune
		for i := 0; i < len(r.Rune); i += 2 {
			for c := max(r.Rune[i], '!'); c <= min(r.Rune[i+1], '~'); c++ {
				plain = append(plain, c)
			}
		}
		if len(plain) == 0 {
			return string(r.Rune[:min(len(r.Rune), 1)])
		}
		return string(plain[random.IntN(len(plain))])
	case syntax.OpAlternate:
		return sample(random, r.Sub[random.IntN(len(r.Sub))])
	case syntax.OpStar, syntax.OpQuest:
		times = random.IntN(2)
	case syntax.OpRepeat:
		times = r.Min
	}
	for range times {
		for _, sub := range r.Sub {
			text.WriteString(sample(random, sub))
		}
	}
	return text.String()
}

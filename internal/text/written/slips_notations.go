package written

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"lsem/grammar/source"
	"lsem/internal/text/typeset"
)

const (
	commentHint  = "a comment starts with `--`, and ends with its line"
	functionHint = "a function is written λx y. t, or \\x y. t"
)

// otherNotation warns of what is a comment or a function in another language, and an application here.
func (s *sleuth) otherNotation(e *Expr) {
	for i, part := range e.Parts {
		text := s.file.Text[part.Start:]
		switch rest := e.Parts[i+1:]; {
		case part.Kind == Operator && (strings.HasPrefix(text, "//") || strings.HasPrefix(text, "/*")):
			s.warn(part, source.Quote(text[:2])+" starts no comment: what follows it is read as a term", commentHint)
		case part.Kind == Operator && i == 0 && s.file.Text[max(part.Start-1, 0):part.End] == "(*" && strings.HasSuffix(s.file.Text[:e.End], "*"):
			s.warn(&Expr{Start: part.Start - 1}, "`(* … *)` is no comment: it is read as a term", commentHint)
		case !s.isFree(part):
		case part.Text == "lambda" && len(rest) > 1,
			(part.Text == "fn" || part.Text == "function") && slices.ContainsFunc(rest, func(e *Expr) bool { return strings.HasPrefix(s.file.Text[e.Start:], "=>") }):
			s.warn(part, source.Quote(part.Text)+" is a free name here, and makes no function", functionHint)
		}
	}
}

var (
	otherComment = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(^|\s)(//|/\*|\(\*\s|\{-)|^\s*(;|%\s+\pL+\s+\pL+\s+\pL)`)
	})
	otherFunction = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\b(lambda|fn|function)\b|=>`) })
)

// hintOtherNotation explains a syntax error in a line that holds another language's comment or function.
func hintOtherNotation(problem *source.Diagnostic) {
	line := problem.Pos.File.Line(problem.Pos.Line())
	if otherComment().MatchString(line) {
		problem.Hint = commentHint
	} else if otherFunction().MatchString(line) {
		problem.Hint = functionHint
	}
}

// redefinition warns of f x = t where that is a term, since f is defined.
func (s *sleuth) redefinition(e *Expr) {
	parts := e.Parts
	switch {
	case e.Kind != Apply:
		return
	case !s.prefix && parts[0].Kind == Operator && parts[0].Text == "=" && parts[1].Kind == Apply:
		parts = parts[1].Parts
	case s.prefix:
		parts = parts[:max(slices.IndexFunc(parts, func(e *Expr) bool { return e.Kind == Operator && e.Text == "=" && !e.Enclosed }), 0)]
	default:
		return
	}
	if len(parts) > 1 && parts[0].Binder != nil && slices.ContainsFunc(parts[1:], s.isFree) {
		s.warn(e, source.Quote(parts[0].Text)+" is defined already, so this line is a term", "to define it again, write "+parts[0].Text+" = λ…")
	}
}

// infixOperator warns of a + b and of n-1, in prefix notation.
func (s *sleuth) infixOperator(e *Expr) {
	const clause = "or add the clause `notation infix` above"
	if !s.prefix {
		return
	}
	isBare := func(e *Expr) bool { return e.Kind == Operator && !e.Enclosed }
	separates := func(r rune) bool { return r == '(' || r == '\n' || typeset.IsBlank(r) }
	head, arity := e.Parts[0], s.arity(e.Parts[0])
	for i, part := range e.Parts[1:] {
		before, after, text := e.Parts[i], e.Parts[i+2:], s.file.Text[part.Start:part.End]
		switch touches := !strings.ContainsFunc(s.file.Text[before.End:part.Start], separates); {
		case part.Kind == Integer && strings.HasPrefix(part.Text, "-") && touches && before.Kind != Operator:
			s.warn(part, source.Quote(text)+" is a negative number here, and an argument of what precedes it", "subtract as in (- n "+part.Text[1:]+"), "+clause)
		case !isBare(part) || len(after) == 0 || isBare(before):
		case strings.HasPrefix(s.file.Text[part.Start:], "<<"):
			s.warn(part, "`<<` is two comparisons here", "write ∘, "+clause)
		case i < arity: // it is one of the function's arguments
		case i == 0 && arity < 0 && head.Kind == Name && len(after) > 1 && !slices.ContainsFunc(after, isBare): // as in fold + 0 l
		default:
			s.warn(part, source.Quote(text)+" stands between its operands, so it is an argument of what precedes it", "write ("+text+" a b), "+clause)
		}
	}
}

// arity counts the parameters that a function is seen to take, or gives -1.
func (s *sleuth) arity(e *Expr) (count int) {
	if e.Kind == Name && e.Binder != nil {
		e = s.values[e.Binder]
	} else if e.Kind == Name && s.global != nil {
		e = s.global(e.Text)
	}
	if e == nil || e.Kind == Name || e.Kind == Apply {
		return -1
	}
	for ; e.Kind == Lambda || e.Kind == Fix; e = e.Last() {
		if e.Kind == Lambda {
			count += len(e.Leading())
		}
	}
	return count
}

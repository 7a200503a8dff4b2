package lsp

import (
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"lsem/grammar/source"
	"lsem/internal/syntax"
	"lsem/internal/text/notation"
	"lsem/internal/text/typeset"
	"lsem/internal/text/written"
	"lsem/lterm"
	"lsem/prelude"
)

// A painter classifies the tokens of a .sem, a .lam or a .steps file, a clause at a time.
type painter struct {
	notation.Scanner
	tokens   []token
	keywords []string      // of the language that the file gives a meaning
	plain    written.Words // the special words that the file uses as names
	defined  map[string]bool
	inDomain bool // the clause is a signature or declares a domain
}

func (l *language) notationTokens(file *source.File) []token {
	p := &painter{plain: written.BoundWords(file), defined: map[string]bool{}}
	if l.lexer != nil {
		p.keywords = l.lexer.Keywords()
	}
	for at := 0; at < len(file.Text); at = p.paint() {
		p.Scanner = notation.Dialect{Terms: l.kind == terms}.Scan(source.Pos{File: file, Offset: at})
		p.comments(at, p.Start)
	}
	for i, t := range p.tokens { // a name may be used before it is defined
		if t.class == variable && p.defined[file.Text[t.start:t.end]] {
			p.tokens[i].class = function
		}
	}
	return p.tokens
}

func (p *painter) add(c class, start, end int) int {
	if start < end {
		p.tokens = append(p.tokens, token{c, start, end})
	}
	return end
}

// comments takes what the scanner has skipped.
func (p *painter) comments(start, end int) {
	for line := range strings.Lines(p.File.Text[start:end]) {
		p.add(comment, start+len(line)-len(strings.TrimLeftFunc(line, typeset.IsBlank)), start+len(strings.TrimSuffix(line, "\n")))
		start += len(line)
	}
}

// paint classifies the token, or more, and tells where to go on.
func (p *painter) paint() int {
	if p.Margin {
		if p.inDomain = false; p.Kind == notation.Name || p.Kind == notation.Denotation {
			if end := p.head(); end > 0 {
				return end
			}
		}
	}
	switch p.Kind {
	case notation.Invalid:
		_, size := utf8.DecodeRuneInString(p.File.Text[p.Start:])
		return p.Start + max(size, len(notation.LeadingName(p.File.Text[p.Start:])))
	case notation.Denotation:
		p.add(function, p.Start, p.Start+len(notation.LeadingName(p.File.Text[p.Start:])))
		p.concrete(p.InsideAt, p.InsideAt+len(p.Inside), patternWords())
		return p.End
	}
	return p.add(p.class(), p.Start, p.End)
}

// head takes the start of a clause, unless that is as any other token. It then gives 0.
func (p *painter) head() int {
	text, next := p.File.Text, p.Peek()
	switch {
	case !p.Terms && syntax.StartsClause(p.Pos()):
		end := len(text)
		if margin := nextMargin().FindStringIndex(text[p.Start:]); margin != nil {
			end = p.Start + margin[0]
		}
		start := p.Start
		if slices.Contains([]string{"comment", "extension", "keywords", "without"}, p.Text) {
			start = p.add(keyword, p.Start, p.Start+len(notation.LeadingName(text[p.Start:])))
		}
		p.concrete(start, end, syntaxWords())
		return end
	case p.Kind == notation.Denotation:
	case next.Is("="):
		p.defined[text[p.Start:p.End]] = true
	case p.Text == "notation" || !p.Terms && (p.Text == "language" || p.Text == "extends"):
		line, _, _ := strings.Cut(text[p.End:], "\n")
		line, _ = notation.CutComment(line)
		p.add(keyword, p.Start, p.End)
		return p.add(literal, p.End+len(line)-len(strings.TrimLeftFunc(line, typeset.IsBlank)), p.End+len(line))
	case p.Terms:
	case p.Text == "domain":
		p.inDomain = true
		return p.add(keyword, p.Start, p.End)
	default:
		p.inDomain, p.defined[text[p.Start:p.End]] = next.Is(":") || next.Is("::") || next.Is(","), true
		return p.add(function, p.Start, p.End)
	}
	return 0
}

func (p *painter) class() class {
	switch {
	case p.Kind == notation.Integer:
		return number
	case p.Kind == notation.String:
		return literal
	case p.Kind == notation.Mark && (p.Text == "λ" || notation.IsReserved(p.Text)):
		return keyword
	case p.Kind != notation.Name:
		return operator
	case p.inDomain:
		return domain
	case !p.plain[p.Text] && slices.Contains([]string{"if", "case", "of", "where", "bottom", "fun", "true", "false", "nil"}, p.Text):
		return keyword
	case prelude.Lookup(p.Text) != nil || lterm.Builtin(p.Text) != nil:
		return function
	}
	return variable
}

// Each of these expressions names its groups after the legend.
var (
	patternWords = lazily(`(?P<string>"[^"\s]+")|` + words)
	syntaxWords  = lazily(`(?P<comment>--.*)|(?P<string>"(?:[^"\\\n]|\\.)*")|(?P<keyword>@\pL+)(?:[ \t]+(?P<regexp>/(?:[^/\\\n]|\\.)+/))?|(?P<operator>:)[ \t]*(?P<type>\pL[\pL ]*?)[ \t]*(?P<operator>::=)|` + words)
	elsaWords    = lazily(`(?P<comment>--.*|\{-(?s:.*?)(?:-\}|\z))|(?P<keyword>λ|\\|=[\pL*~:]*>|<[\pL*~:]+=)|(?P<operator>->|[→=:.()])|(?P<variable>(?:[^\PLλ]|[\pN\pM_#'])+)`)
	nextMargin   = lazily(`\n[^\s]`)
)

const words = `(?P<parameter>[\pL_][\pL\pN\pM_'′]*)|(?P<number>\d+)|(?P<operator>::=|\S)`

// lazily spares the command's start the time that compiling takes.
func lazily(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}

// matches gives a token for each named group of each match, between two offsets.
func matches(words *regexp.Regexp, text string, start, end int) (tokens []token) {
	for _, match := range words.FindAllStringSubmatchIndex(text[start:end], -1) {
		for i, name := range words.SubexpNames() {
			if name != "" && match[2*i] >= 0 {
				tokens = append(tokens, token{class(slices.Index(legend[:], name)), start + match[2*i], start + match[2*i+1]})
			}
		}
	}
	return tokens
}

// concrete takes forms or a pattern, in which a word is a keyword of the language or else a metavariable.
func (p *painter) concrete(start, end int, words *regexp.Regexp) {
	for _, t := range matches(words, p.File.Text, start, end) {
		if t.class == metavariable && slices.Contains(p.keywords, p.File.Text[t.start:t.end]) {
			t.class = keyword
		}
		p.tokens = append(p.tokens, t)
	}
}

func reductionTokens(text string) []token {
	tokens := matches(elsaWords(), text, 0, len(text))
	for i, t := range tokens {
		if word := text[t.start:t.end]; t.class == variable && (word == "let" || word == "eval" || word == "conf") {
			tokens[i].class = keyword
			if i+1 < len(tokens) && tokens[i+1].class == variable {
				tokens[i+1].class = function
			}
		}
	}
	return tokens
}

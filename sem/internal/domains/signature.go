package domains

import (
	"regexp"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"lsem/lterm"
	"lsem/prelude"
)

// preludeDomains are those of the definitions that hide a representation. The others are inferred.
var preludeDomains = map[string]string{
	"inData": "Storable → Val", "inAddr": "Addr → Val", "inFun": "_ → Val", "inProc": "_ → Val",
	"isData": "Val → Bool", "isAddr": "Val → Bool", "isFun": "Val → Bool", "isProc": "Val → Bool",
	"valOf": "Val → _",

	"σ0": "Env", "eset": "Name → Val → Env → Env", "eget": "Name → Env → Val", "efind": "Name → Env → Env",
	"bind": "Data → Data → Env → Env",

	"μ0": "Mem", "mset": "Addr → Storable → Mem → Mem", "mget": "Addr → Mem → Data", "mhas": "Addr → Mem → Bool",
	"mnew": "_ → Storable → Mem → Addr × Mem",

	"fetch": "Name → Env → Mem → Data", "assign": "Name → Storable → Env → Mem → Mem",
	"allocate": "Data → Data → Env → Mem → Env × Mem", "allocateAll": "Data → Storable → Env → Mem → Env × Mem",
	"anew": "Int → Storable → Mem → Addr × Mem", "aget": "Data → Int → Mem → Data", "aset": "Data → Int → Storable → Mem → Mem",
}

// wellKnown gives the domain of one of those definitions, or of its replacement if that is to keep it; or else nil.
func wellKnown(def *lterm.Def, orReplacement bool) *domain {
	if text, ok := preludeDomains[def.Name]; ok && (orReplacement || def == prelude.Lookup(def.Name)) {
		return readDomain(text, exactKinds, nil)
	}
	return nil
}

func primitiveText(p lterm.Prim) string {
	switch p {
	case lterm.Add, lterm.Sub, lterm.Mul, lterm.Div, lterm.Rem, lterm.Add32, lterm.Sub32, lterm.Mul32, lterm.Div32:
		return "Int → Int → Int"
	case lterm.Less, lterm.LessEq, lterm.Greater, lterm.GreaterEq:
		return "Int → Int → Bool"
	case lterm.Equal, lterm.NotEqual:
		return "Inspected → Inspected → Bool"
	case lterm.IsInteger, lterm.IsBoolean, lterm.IsString, lterm.IsPair, lterm.IsLocation:
		return "Inspected → Bool"
	case lterm.Fst, lterm.Snd:
		return "Inspected → _"
	case lterm.Not:
		return "Bool → Bool"
	case lterm.Concat:
		return "String → String → String"
	case lterm.Length:
		return "String → Int"
	case lterm.NewAddr:
		return "_ → Addr"
	case lterm.Read, lterm.Read32:
		return "_ → Int"
	case lterm.Write, lterm.WriteQuoted, lterm.WriteByte, lterm.FreshLine:
		return "_ → Data"
	}
	return strings.Repeat("_ → ", p.Arity()) + "_"
}

var (
	exactKinds = map[string]kind{
		"_": anything, "Env": environment, "Mem": memory, "Val": value, "Data": datum, "Storable": storable,
		"Inspected": inspected, "Int": integer, "Bool": boolean, "String": text, "Name": name, "Addr": address,
	}
	// A signature's Int may be loosely meant.
	looseKinds = map[string]kind{"Env": environment, "Mem": memory, "Val": value, "Data": datum, "Int": datum, "Bool": datum}

	signatureToken = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`--.*|->|[\pL\pN_']+|\S`) })
	syntacticSort  = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^\s*[\p{Lu}()]+\s*(→|->)`) })
)

// readSignature gives the domain of a function's denotations, or nil if the text is just prose. A name
// that it does not know is a variable, the same in every signature.
func readSignature(text string, named map[string]*domain) *domain {
	sort := syntacticSort().FindString(text)
	if sort == "" {
		return nil
	}
	if named["Cont"] == nil {
		named["Cont"] = &domain{kind: arrow, left: atom(memory), right: atom(variable)}
	}
	return readDomain(text[len(sort):], looseKinds, named)
}

// maxTokens keeps the reader's recursion shallow.
const maxTokens = 200

func readDomain(text string, kinds map[string]kind, named map[string]*domain) *domain {
	r := &domainReader{kinds: kinds, named: named}
	for _, token := range signatureToken().FindAllString(text, maxTokens) {
		if !strings.HasPrefix(token, "--") {
			r.tokens = append(r.tokens, token)
		}
	}
	if d := r.arrows(); !r.failed && len(r.tokens) == 0 {
		return d
	}
	return nil
}

type domainReader struct {
	tokens []string
	kinds  map[string]kind
	named  map[string]*domain
	failed bool
}

func (r *domainReader) skip(token string) bool {
	found := len(r.tokens) > 0 && r.tokens[0] == token
	if found {
		r.tokens = r.tokens[1:]
	}
	return found
}

func (r *domainReader) arrows() *domain {
	d := r.products()
	if r.skip("→") || r.skip("->") {
		return &domain{kind: arrow, left: d, right: r.arrows()}
	}
	return d
}

func (r *domainReader) products() *domain {
	d := r.operand()
	for r.skip("list") {
		d = atom(anything)
	}
	if r.skip("×") || r.skip("*") || r.skip("x") {
		return &domain{kind: product, left: d, right: r.products()}
	}
	return d
}

func (r *domainReader) operand() *domain {
	if r.skip("(") {
		d := r.arrows()
		r.failed = r.failed || !r.skip(")")
		return d
	}
	var word string
	if len(r.tokens) > 0 {
		word, r.tokens = r.tokens[0], r.tokens[1:]
	}
	if k, ok := r.kinds[word]; ok {
		return atom(k)
	}
	if first, _ := utf8.DecodeRuneInString(word); !unicode.IsLetter(first) {
		r.failed = true
	}
	if r.named[word] == nil {
		r.named[word] = atom(variable)
	}
	return r.named[word]
}

package typing

import (
	_ "embed"
	"slices"
	"strings"
	"sync"

	"lsem/grammar/source"
	"lsem/sem/internal/signature"
)

// standardText has the signatures of the primitives and of the prelude.
//
//go:embed standard.txt
var standardText string

// StandardSignatures gives, for each primitive and each definition of the prelude, the text of its domain.
var StandardSignatures = sync.OnceValue(func() map[string]string {
	signatures := map[string]string{}
	for line := range strings.Lines(standardText) {
		names, text, _ := strings.Cut(strings.TrimSpace(line), " : ")
		for name := range strings.SplitSeq(names, ", ") {
			signatures[name] = text
		}
	}
	return signatures
})

// start indents a text, as a name in column 1 would begin a clause.
func start(text string) source.Pos { return source.Pos{File: &source.File{Text: " " + text}} }

var standardDeclarations = sync.OnceValue(func() (declarations []*signature.Declaration) {
	for _, text := range []string{"Ide = String", "Cont = Mem → Any", "Val = Data + Addr + Fun + Proc"} {
		d, _, _ := signature.ReadDeclaration(start(text))
		declarations = append(declarations, d)
	}
	return declarations
})

// standardDomains gives those that no declaration defines. A file that replaces the functions on
// one has changed it, in a way that only a declaration could tell.
func standardDomains(s *Semantics) map[string]*domain {
	domains := map[string]*domain{"Env": {kind: table, name: "Env"}, "Mem": {kind: table, name: "Mem"}, "Data": {kind: data, name: "Data"}}
	for _, d := range []*domain{anyDomain, intDomain, boolDomain, stringDomain, addrDomain, unitDomain} {
		domains[d.name] = d
	}
	for _, d := range s.Definitions {
		for name, functions := range representations {
			if d.Summand == nil && slices.Contains(functions, d.Name) {
				domains[name] = &domain{kind: unknown, name: name}
			}
		}
	}
	return domains
}

// representations lists the functions that know how each of the prelude's domains is represented.
var representations = map[string][]string{
	"Env": {"eset", "eget", "efind"},
	"Mem": {"mset", "mget", "mhas"},
	"Val": {"inData", "inAddr", "inFun", "inProc", "valOf"},
}

// standardDomain gives that of a primitive or of a definition of the prelude. No declaration hides
// the names in it. Any is there what the checker cannot tell, and Val is any sum.
func (c *clauseChecker) standardDomain(name string) *domain {
	switch name {
	case "true", "false":
		return boolDomain
	case "nil":
		return nilDomain
	}
	if c.standardSchemes[name] == nil {
		d := unknownDomain
		if written, problem := signature.Read(start(StandardSignatures()[name])); problem == nil {
			d = c.prelude.scheme(written, generalVariable)
		}
		if tag, ok := c.makers[name]; ok && d.is(function) {
			d = arrow(d.parts[0], taggedBy(tag))
		}
		c.standardSchemes[name] = d
	}
	return c.instance(c.standardSchemes[name], -1)
}

func preludeScope(s *Semantics) *scope {
	names := standardDomains(s)
	if names["Any"] = unknownDomain; names["Val"] == nil {
		names["Val"] = someSum
	}
	return &scope{standard: names}
}

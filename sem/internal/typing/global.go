package typing

import (
	"lsem/grammar/source"
	"lsem/internal/text/written"
	"lsem/sem/internal/signature"
)

// The domain of a definition or of a semantic function is found when it is first needed. Every
// variable in it is general, and each use takes an instance.

func generalVariable(string) *domain { return &domain{kind: variable} }

// rigidVariable is not so strict with a metavariable of tokens, which may as well name their sort.
func (c *checker) rigidVariable(name string) *domain {
	if leaf, _ := c.sort(name); leaf.Of != Unknown {
		return &domain{kind: unknown, name: name}
	}
	return &domain{kind: rigid, name: name}
}

// signed gives the domain that a signature states, less the sort if it is that of a function; or nil.
func (c *checker) signed(s *Signature, ofFunction bool) *signature.Domain {
	if s == nil {
		return nil
	}
	stated, known := c.signatures[s]
	if !known {
		if whole, problem := signature.Read(s.Pos); problem == nil {
			stated = whole
		}
		c.signatures[s] = stated
	}
	if stated == nil || !ofFunction {
		return stated
	}
	if stated.Form != signature.Function {
		return nil
	}
	name := stated.Parts[0].Name
	if _, isSort := c.sort(name); !isSort && c.knows(name) && c.named(name, nil).shape().kind > basic {
		return nil // the sort was left out
	}
	return stated.Parts[1]
}

func (c *checker) reviewSignature(s *Signature, ofFunction bool) *source.Diagnostic {
	if s == nil || !s.Strict {
		return nil
	}
	if stated := c.signed(s, ofFunction); stated != nil {
		return c.reviewNames(stated, c.isVariable)
	}
	whole, problem := signature.Read(s.Pos)
	if problem != nil {
		return warning(problem.Pos, "this signature cannot be checked: "+problem.Message, problem.Hint)
	}
	return warning(whole.Pos, "the signature of a semantic function starts with its sort", "as in: V : Expression → Env → Val")
}

// definition gives the domain of d. Within a circle of definitions without signatures, each is unknown to the others.
func (c *checker) definition(d *Definition) *domain {
	if c.definitions[d] != nil {
		return c.definitions[d]
	}
	if d.Summand != nil {
		c.definitions[d] = c.implied(d.Name, *d.Summand)
	} else if stated := c.signed(d.Signature, false); stated != nil {
		c.definitions[d] = c.scheme(stated, generalVariable)
	} else {
		c.definitions[d] = unknownDomain
		c.definitions[d] = c.infer(&d.Clause, d)
	}
	return c.definitions[d]
}

// implied gives the domain of a summand's constant, injection or test.
func (c *checker) implied(name string, tag signature.Tag) *domain {
	switch {
	case tag.Constant:
		return taggedBy(tag)
	case name == tag.Maker():
		return arrow(c.summand(tag, unknownDomain), taggedBy(tag))
	}
	return arrow(someSum, boolDomain)
}

// function gives the domain of f's denotations. Without a signature, that is known only if all its equations agree.
func (c *checker) function(f *Function) *domain {
	if c.functions[f] != nil {
		return c.functions[f]
	}
	if stated := c.signed(f.Signature, true); stated != nil {
		c.functions[f] = c.scheme(stated, generalVariable)
		return c.functions[f]
	}
	c.functions[f] = unknownDomain
	u, agree := &unifier{fuel: maxWork}, true
	var domains []*domain
	for _, e := range f.Equations {
		d := c.infer(e, nil)
		domains, agree = append(domains, u.instance(d, -1)), agree && d != unknownDomain
	}
	if agree && domains != nil {
		if whole := u.join(domains, nil); !whole.is(either) && !u.spent() {
			c.functions[f] = whole
		}
	}
	return c.functions[f]
}

// infer gives the domain of a clause that has no signature. After a slip it is unknown, so that the uses are not blamed too.
func (c *checker) infer(clause *Clause, self *Definition) *domain {
	d := &domain{kind: variable}
	if checked := c.clause(clause, d, self); checked.slip != nil || checked.spent() {
		return unknownDomain
	}
	return d
}

// clause checks a clause against a domain. If it is the definition self, that is also the domain of its own name.
func (c *checker) clause(clause *Clause, want *domain, self *Definition) *clauseChecker {
	fuel := min(maxWork, c.work)
	cc := &clauseChecker{checker: c, Clause: clause, unifier: unifier{fuel: fuel}, printer: printer{in: c.scope}, self: self, whole: want,
		binders: map[*written.Expr]*binder{}}
	cc.check(clause.Written, role{want: want})
	cc.settleSentinels()
	if c.work -= fuel - cc.fuel; cc.spent() {
		cc.slip = nil
	}
	c.checked[clause] = cc
	return cc
}

package domains

// A kind is the outermost shape of a domain.
type kind uint8

const (
	anything kind = iota // nothing is known, or asked
	variable             // to be inferred
	arrow
	product

	environment
	memory
	value // Val, the tagged sum

	datum
	storable  // a datum that is put away, and so may as well be a continuation or a memory
	inspected // an operand whose representation is looked at
	integer
	boolean
	text
	name
	address
)

// abstract reports whether the prelude alone is meant to know how the kind is represented.
func (k kind) abstract() bool { return environment <= k && k <= value }

// scalar reports whether the kind is a particular one of data.
func (k kind) scalar() bool { return k >= integer }

// A domain is a type.
type domain struct {
	kind        kind
	left, right *domain // of an arrow or a product
	same        *domain // what a variable has turned out to be
	level       int     // of a variable: how many let-bound functions lie around its binder
}

func atom(k kind) *domain { return &domain{kind: k} }

// resolved sees through the variables that are known, and compresses the path.
func (d *domain) resolved() *domain {
	end := d
	for end.same != nil {
		end = end.same
	}
	for d != end {
		d, d.same = d.same, end
	}
	return end
}

func (d *domain) is(k kind) bool { return d.resolved().kind == k }

// widened forgets which kind of datum d is, since the next pair may hold another.
func (d *domain) widened() *domain {
	if d.resolved().kind.scalar() {
		return atom(datum)
	}
	return d
}

func (d *domain) isContinuation() bool {
	d = d.resolved()
	return d.kind == arrow && d.left.is(memory) && !d.right.is(arrow) && !d.right.is(datum)
}

var nouns = map[kind]string{
	anything: "something", variable: "something", inspected: "something",
	environment: "an environment", memory: "a memory", value: "a tagged Val",
	datum: "a datum", storable: "a datum", integer: "an integer", boolean: "a boolean", text: "a string",
	name: "a name", address: "an address",
}

// noun names the domain in the words of a course.
func (d *domain) noun() string {
	switch d = d.resolved(); {
	case d.isContinuation():
		return "a continuation"
	case d.kind == arrow:
		return "a function"
	case d.kind == product && (d.left.resolved().kind.abstract() || d.right.resolved().kind.abstract()):
		return "a pair of " + d.left.noun() + " and " + d.right.noun()
	case d.kind == product:
		return "a pair"
	}
	return nouns[d.kind]
}

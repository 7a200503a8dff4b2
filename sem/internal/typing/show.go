package typing

import (
	"slices"
	"strconv"
	"strings"
)

// How tightly the place of a domain binds it.
const (
	anywhere = iota
	leftOfArrow
	leftOfProduct
	asArgument
)

// maxShown is the number of names past which a domain is cut short.
const maxShown = 40

// A printer writes domains with the file's own names. Within one message, a variable keeps its letter.
type printer struct {
	in        *scope
	variables []*domain
	shown     int
}

func (p *printer) show(d *domain) string {
	p.shown = 0
	return p.write(d, anywhere)
}

func (p *printer) write(d *domain, place int) string {
	if d = d.resolved(); p.shown > maxShown {
		return "…"
	}
	var text string
	fits := asArgument
	switch d.kind {
	case function:
		text, fits = p.write(d.parts[0], leftOfArrow)+" → "+p.write(d.parts[1], anywhere), anywhere
	case product:
		text, fits = p.write(d.parts[0], leftOfProduct)+" × "+p.write(d.parts[1], leftOfArrow), leftOfArrow
	case list:
		text, fits = p.write(d.parts[0], asArgument)+" list", leftOfProduct
	case either, projected:
		text, fits = p.alternatives(d.parts), anywhere
	default:
		text = p.name(d)
		for _, argument := range d.parts {
			text, fits = text+" "+p.write(argument, asArgument), leftOfProduct
		}
	}
	if place > fits {
		return "(" + text + ")"
	}
	return text
}

func (p *printer) alternatives(parts []*domain) string {
	var texts []string
	for _, part := range parts {
		if text := p.write(part, leftOfArrow); !slices.Contains(texts, text) {
			texts = append(texts, text)
		}
	}
	return strings.Join(texts, " or ")
}

func (p *printer) name(d *domain) string {
	p.shown++
	switch d.kind {
	case variable:
		if !slices.Contains(p.variables, d) {
			p.variables = append(p.variables, d)
		}
		return letter(slices.Index(p.variables, d))
	case declared:
		return d.declaration.Name
	case empty:
		return "a list"
	case tagged:
		if sum := p.in.sumWith(d.tags); d.tags != nil && sum != nil {
			return sum.Name
		}
		return "a sum"
	case basic, data, table:
		if p.in.declarations[d.name] != nil {
			return "the prelude's " + d.name
		}
	case unknown:
		if d.name == "" {
			return "Any"
		}
	}
	return d.name
}

// letter names a variable in Greek, so that it is not taken for one of a signature.
func letter(i int) string {
	if letters := []rune("αβγδ"); i < len(letters) {
		return string(letters[i])
	}
	return "α" + strconv.Itoa(i)
}

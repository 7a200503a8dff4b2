// Package emit writes a program out as assembly that SPIM and MARS both read the same way: in ASCII,
// with a prefix on every label, no immediate or offset past 16 bits, and no branch of great length.
package emit

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"lsem/backend/internal/ir"
	"lsem/grammar/source"
	"lsem/lterm"
)

// A Listing is a program's assembly.
type Listing struct {
	Text         string
	Sites        []*lterm.Site // of each line
	Instructions int           // at most, with pseudo-instructions expanded
	DataBytes    int           // at most
}

// Options change what is written.
type Options struct {
	Space        int  // the bytes with which each of the heap's two spaces starts
	WindowErrors bool // errors go to the console, and not to standard error
}

// A line is a label, an instruction, a directive or a comment.
type line struct {
	label    string
	op       string
	operands string
	target   string // where a conditional branch leads
	comment  string
	site     *lterm.Site
	frameMap string // for the label of a safe point, what the collector must know there
}

type emitter struct {
	program *ir.Program
	options Options
	names   names
	funcs   map[*ir.Func]string
	lines   []line
	tables

	// The function in hand.
	f      *ir.Func
	blocks []string // the label of each block that has one
	framed bool
	rare   bool // its usual paths are all written
	site   *lterm.Site
	quoted sourceLine // the last one shown
	stubs  []func()   // write its slow paths
	faults map[string]string
	serial int
}

type sourceLine struct {
	file   *source.File
	number int
}

// linesPerInstr is a guess that spares a long listing from being copied as it grows.
const linesPerInstr = 4

// Program writes p.
func Program(ctx context.Context, p *ir.Program, options Options) (Listing, error) {
	e := &emitter{program: p, options: options, names: names{}, funcs: map[*ir.Func]string{}, tables: newTables(p)}
	for label := range libraryErrors {
		e.names.fresh(label)
	}
	size := 0
	for _, f := range p.Funcs {
		for _, b := range f.Blocks {
			size += len(b.Instrs)
		}
		if e.funcs[f] = "main"; !f.Main {
			e.funcs[f] = e.names.fresh("f_" + identifier(f.Name, "lambda"))
		}
	}
	e.lines = make([]line, 0, linesPerInstr*size)
	e.header()
	e.op(".text", "")
	e.op(".globl", "main")
	for _, f := range p.Funcs {
		if err := e.function(ctx, f); err != nil {
			return Listing{}, err
		}
	}
	e.site = nil
	library := e.link()
	e.data()
	return e.listing(library), nil
}

func (e *emitter) op(op, format string, operands ...any) {
	e.lines = append(e.lines, line{op: op, operands: fmt.Sprintf(format, operands...), site: e.site})
}

// note comments on the last line.
func (e *emitter) note(comment string) {
	if comment != "" {
		e.lines[len(e.lines)-1].comment = ascii(comment)
	}
}

func (e *emitter) label(name string) { e.lines = append(e.lines, line{label: name}) }

// heading starts a part of the listing.
func (e *emitter) heading(comment string) {
	e.lines = append(e.lines, line{}, line{comment: comment})
}

// local makes a label within the function in hand.
func (e *emitter) local(purpose string) string {
	e.serial++
	return e.names.fresh(fmt.Sprintf("%s_%s%d", e.funcs[e.f], purpose, e.serial))
}

func (e *emitter) function(ctx context.Context, f *ir.Func) error {
	e.f, e.faults, e.rare = f, map[string]string{}, false
	e.site, e.quoted, e.serial, e.stubs = nil, sourceLine{}, 0, nil
	e.labelBlocks()
	first := len(e.lines)
	e.lines = append(e.lines, line{})
	e.label(e.funcs[f])
	if f.Main {
		e.start()
	}
	for _, b := range f.Blocks {
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		if b.Guarded {
			e.startRare()
		}
		if label := e.blocks[b.Index]; label != "" {
			e.label(label)
		}
		e.framed = b.Framed
		for i := range b.Instrs {
			e.quote(siteOf(b.Instrs[i:]))
			e.instr(b, &b.Instrs[i])
		}
	}
	for i := 0; i < len(e.stubs); i++ { // one stub may ask for another
		e.startRare()
		e.stubs[i]()
	}
	e.lengthenBranches(first)
	return nil
}

func (e *emitter) startRare() {
	if !e.rare {
		e.rare, e.lines = true, append(e.lines, line{comment: "Rare paths."})
	}
}

// labelBlocks names the blocks that something jumps to.
func (e *emitter) labelBlocks() {
	e.blocks = make([]string, len(e.f.Blocks))
	for _, b := range e.f.Blocks {
		for _, target := range jumpTargets(b) {
			switch {
			case target.Cold:
				e.blocks[target.Index] = "fail"
			case target.Index <= b.Index && target.Loop != nil:
				e.blocks[target.Index] = cmp.Or(target.Loop.Header.Purpose, "loop")
			case target.Index <= b.Index:
				e.blocks[target.Index] = "loop"
			default:
				e.blocks[target.Index] = "next"
			}
		}
	}
	for i, purpose := range e.blocks {
		if purpose != "" {
			e.blocks[i] = e.local(purpose)
		}
	}
}

// jumpTargets lists the blocks that b reaches other than by falling into them.
func jumpTargets(b *ir.Block) []*ir.Block {
	var targets []*ir.Block
	for i := range b.Instrs {
		if target := b.Instrs[i].Target; target != nil {
			targets = append(targets, target)
		}
	}
	for i, succ := range b.Succs {
		if succ.Index != b.Index+1 || i > 0 && succ == b.Succs[0] {
			targets = append(targets, succ)
		}
	}
	return targets
}

// siteOf is the site of the first instruction. A move or a constant belongs to what it prepares.
func siteOf(instrs []ir.Instr) *lterm.Site {
	for i := range min(len(instrs), 2*ir.RegisterArgs) {
		if instrs[i].Site != nil {
			return instrs[i].Site
		}
	}
	return nil
}

// quote puts site in force, and shows its line of source unless that was the last one shown.
func (e *emitter) quote(site *lterm.Site) {
	if e.site = site; site == nil || !site.Pos.IsValid() {
		return
	}
	here := sourceLine{site.Pos.File, site.Pos.Line()}
	if here == e.quoted {
		return
	}
	e.quoted = here
	if e.quotations[here] == "" {
		e.quotations[here] = fmt.Sprintf("%d: %s", here.number, ascii(strings.TrimSpace(here.file.Line(here.number))))
	}
	e.lines = append(e.lines, line{comment: e.quotations[here], site: site})
}

func (e *emitter) listing(library string) Listing {
	var result Listing
	var text strings.Builder
	for _, l := range e.lines {
		text.WriteString(l.String())
		text.WriteByte('\n')
		result.Sites = append(result.Sites, l.site)
		result.Instructions += l.instructions()
		result.DataBytes += l.dataBytes()
	}
	text.WriteString(library)
	for written := range strings.Lines(library) {
		l := parseLine(written)
		result.Sites = append(result.Sites, nil)
		result.Instructions += l.instructions()
		result.DataBytes += l.dataBytes()
	}
	result.Text = text.String()
	return result
}

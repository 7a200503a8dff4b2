// Package backend compiles the core to MIPS assembly for SPIM and MARS, and simulates that assembly.
//
// The compiler sees the core alone, and so serves every language. MIPS lists its passes.
package backend

import (
	"context"
	"fmt"
	"strings"

	"lsem/backend/internal/emit"
	"lsem/backend/internal/improve"
	"lsem/backend/internal/ir"
	"lsem/backend/internal/layout"
	"lsem/backend/internal/lower"
	"lsem/backend/internal/regalloc"
	"lsem/internal/run/core"
	"lsem/lterm"
)

// Options change how a program is compiled.
type Options struct {
	// TinyHeap starts the heap with almost no room, so that a short test collects often.
	TinyHeap bool
	// WindowErrors sends run-time errors to the console, which SPIM's windows show, and not to standard error.
	WindowErrors bool
	// Compact copies no code for speed, so the assembly is shorter, and follows the source more closely.
	Compact bool
}

// An Assembly is a compiled program.
type Assembly struct {
	Text string
	// Sites holds, for each line of Text, the construct that it comes from, or nil.
	Sites []*lterm.Site
	// SPIMFlags are the flags without which SPIM has no room for the program. Most need none.
	SPIMFlags string
}

// SPIM's default sizes, in bytes, less what it takes for itself.
const (
	spimText = 64<<10 - 256
	spimData = 64 << 10
	spimHeap = 896<<10 - 256
)

const tinySpace = 48

// grownSize is the number of instructions, before register allocation, up to which code is copied for speed.
const grownSize = 6000

// MIPS compiles p, and does so compactly if SPIM would otherwise have no room. It fails only if ctx ends first.
func MIPS(ctx context.Context, p *core.Program, options Options) (Assembly, error) {
	if !options.Compact {
		if assembly, grown, err := compile(ctx, p, options, grownSize); err != nil || !grown || assembly.SPIMFlags == "" {
			return assembly, err
		}
	}
	assembly, _, err := compile(ctx, p, options, 0)
	return assembly, err
}

// compile lets the code grow to the given size, and reports whether that left it any room.
func compile(ctx context.Context, p *core.Program, options Options, size int) (_ Assembly, grown bool, _ error) {
	program := lower.Program(p)
	for _, pass := range []func(*ir.Program){
		func(p *ir.Program) { grown = improve.Program(ctx, p, size) },
		func(p *ir.Program) { regalloc.Program(ctx, p) },
		eachFunc(layout.Func),
	} {
		if ctx.Err() != nil {
			return Assembly{}, false, context.Cause(ctx)
		}
		pass(program)
	}
	space := spimHeap / 2
	if options.TinyHeap {
		space = tinySpace
	}
	listing, err := emit.Program(ctx, program, emit.Options{Space: space, WindowErrors: options.WindowErrors})
	if err != nil {
		return Assembly{}, false, err
	}
	return Assembly{Text: listing.Text, Sites: listing.Sites, SPIMFlags: spimFlags(listing)}, grown, nil
}

func eachFunc(pass func(*ir.Func)) func(*ir.Program) {
	return func(p *ir.Program) {
		for _, f := range p.Funcs {
			pass(f)
		}
	}
}

func spimFlags(listing emit.Listing) string {
	// A round size, with room for SPIM's own code, and for the 64 KiB that it skips before the data.
	enough := func(bytes int) int { return (bytes/100_000 + 2) * 100_000 }
	var flags []string
	if text := 4 * listing.Instructions; text > spimText {
		flags = append(flags, fmt.Sprintf("-stext %d", enough(text)))
	}
	if data := listing.DataBytes; data > spimData {
		flags = append(flags, fmt.Sprintf("-sdata %d -ldata %d", enough(data), enough(enough(data)+spimHeap)))
	}
	return strings.Join(flags, " ")
}

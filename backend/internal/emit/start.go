package emit

import "lsem/backend/internal/ir"

// header says how to run the file.
func (e *emitter) header() {
	spim, mars := "spim -file FILE.s", "java -jar Mars.jar nc me ae1 se1 FILE.s"
	if e.program.Launched {
		spim, mars = spim+" ARG...", mars+" pa ARG..."
	}
	errors := "A run-time error goes to standard error. If your simulator's window does not show it, compile with --window-errors."
	if e.options.WindowErrors {
		errors = "A run-time error goes to the console, as --window-errors asks, and not to standard error."
	}
	for _, comment := range []string{
		"Compiled by lsem for SPIM and MARS, in a window or on the command line:",
		"    " + spim,
		"    " + mars,
		"It needs their default settings: no delayed branches or loads, the default memory layout,",
		"no mapped I/O, pseudo-instructions allowed, and on SPIM the start-up code of the exception handler.",
		errors,
	} {
		e.lines = append(e.lines, line{comment: comment})
	}
	e.lines = append(e.lines, line{})
}

// start writes what main does first.
func (e *emitter) start() {
	e.op("la", "$gp, static_nil")
	e.memory("sw", ir.RA, ir.GP, ir.OnSPIMAt)
	e.note("zero on MARS alone")
	if e.program.Launched {
		e.memory("sw", ir.A0, ir.GP, ir.LaunchAt)
		e.note("the arguments at launch")
		e.memory("sw", ir.A0+1, ir.GP, ir.LaunchAt+4)
	}
	if e.program.Allocates {
		e.op("li", "%v, 0", ir.Free)
		e.note("the first allocation will make the heap")
	}
	for _, r := range e.program.Residents {
		if r.Global == nil {
			e.constant(r.Reg, &r.Constant)
		} else {
			e.memory("lw", r.Reg, ir.GP, r.Global.At)
			e.note("from here on, this register is " + r.Global.Name)
		}
	}
}

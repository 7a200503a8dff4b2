// Package stack is a machine with two stacks of exact integers: one of intermediate results, and one of variables.
//
// Its code has no jumps, so a run takes each instruction once. Where an instruction finds too little on a stack, no
// transition applies: the machine is stuck, and says so.
package stack

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"lsem/internal/run/host"
	"lsem/lterm"
)

// An Op is what an instruction does.
type Op uint8

// The operations.
const (
	Remember Op = iota // pushes Number on the results
	Add                // these four pop the right operand, then the left, and push the outcome
	Sub
	Mul
	Div      // rounds toward zero
	GetVar   // pushes on the results the variable at Depth, where 0 is the top
	Define   // moves the top result to the variables
	Undefine // pops the variables
)

var names = [...]string{"remember", "add", "sub", "mul", "div", "getvar", "define", "undefine"}

// An Instruction is one step of the machine.
type Instruction struct {
	Op     Op
	Number *big.Int
	Depth  int
	Site   *lterm.Site // where its failure is reported; may be nil
}

// String writes the instruction as it is listed: "getvar 0".
func (in Instruction) String() string {
	switch {
	case in.Op == Remember:
		return "remember " + in.Number.String()
	case in.Op == GetVar:
		return "getvar " + strconv.Itoa(in.Depth)
	case int(in.Op) < len(names):
		return names[in.Op]
	}
	return fmt.Sprintf("operation %d", in.Op)
}

// Run executes code and prints the top result. A step is an instruction.
func Run(code []Instruction, h *host.Host) error {
	return host.Serve(h, func(h *host.Host) error {
		return run(code, h, func(Instruction, *machine) error { return nil })
	})
}

// Trace is Run, and first prints each instruction with the stacks that it leaves, their tops on the right.
func Trace(code []Instruction, h *host.Host) error {
	return host.Serve(h, func(h *host.Host) error {
		return run(code, h, func(in Instruction, m *machine) error {
			if err := h.Print(fmt.Sprintf("%-14s results: %-20s variables: %s\n", in, show(m.results), show(m.variables))); err != nil {
				return err
			}
			return h.Poll()
		})
	})
}

// shownDepth is how much of a stack's top a trace shows.
const shownDepth = 40

func show(stack []*big.Int) string {
	var words []string
	if hidden := len(stack) - shownDepth; hidden > 0 {
		words, stack = []string{fmt.Sprintf("(%d more)", hidden)}, stack[hidden:]
	}
	for _, n := range stack {
		words = append(words, host.BriefDigits(n))
	}
	return "[" + strings.Join(words, " ") + "]"
}

// A machine's integers are shared between its stacks and its code, and so never changed.
type machine struct {
	results, variables []*big.Int
	work               int // bits computed since the host was last polled
}

// pollAfter is a millisecond's work or so, in bits. Any step counts as a word of them.
const pollAfter = 1 << 18

func run(code []Instruction, h *host.Host, after func(Instruction, *machine) error) error {
	m := &machine{}
	for _, in := range code {
		if h.Steps++; h.Limits.Steps > 0 && h.Steps > h.Limits.Steps {
			return host.TooManySteps(h.Limits.Steps)
		}
		if m.work += 64; m.work > pollAfter {
			m.work = 0
			if err := h.Poll(); err != nil {
				return err
			}
		}
		if lack := m.lacks(in); lack != "" {
			return host.Fail(in.Site, fmt.Sprintf("the machine is stuck at `%s`: %s", in, lack))
		}
		if err := m.step(in); err != nil {
			return err
		}
		if err := after(in, m); err != nil {
			return err
		}
	}
	if len(m.results) == 0 {
		return host.Fail(nil, "the machine is stuck at the end of its code: it has no result")
	}
	digits, err := h.Digits(pop(&m.results))
	if err != nil {
		return err
	}
	return h.Print(digits + "\n")
}

// lacks says why the instruction has no transition, or gives "".
func (m *machine) lacks(in Instruction) string {
	switch in.Op {
	case Remember:
		if in.Number == nil {
			return "it has no number"
		}
	case Add, Sub, Mul, Div:
		if len(m.results) < 2 {
			return fmt.Sprintf("it needs two results, and has %d", len(m.results))
		}
	case GetVar:
		if in.Depth < 0 || in.Depth >= len(m.variables) {
			return fmt.Sprintf("no variable is at that depth, on a stack of %d", len(m.variables))
		}
	case Define:
		if len(m.results) == 0 {
			return "it has no result"
		}
	case Undefine:
		if len(m.variables) == 0 {
			return "it has no variable"
		}
	default:
		return "there is no such instruction"
	}
	return ""
}

func (m *machine) step(in Instruction) error {
	switch in.Op {
	case Remember:
		m.results = append(m.results, in.Number)
	case GetVar:
		m.results = append(m.results, m.variables[len(m.variables)-1-in.Depth])
	case Define:
		m.variables = append(m.variables, pop(&m.results))
	case Undefine:
		pop(&m.variables)
	default:
		right, left := pop(&m.results), pop(&m.results)
		outcome, err := operate(in, left, right)
		if err != nil {
			return err
		}
		m.results, m.work = append(m.results, outcome), m.work+left.BitLen()+right.BitLen()
	}
	return nil
}

func operate(in Instruction, left, right *big.Int) (*big.Int, error) {
	outcome := new(big.Int)
	switch in.Op {
	case Add:
		outcome.Add(left, right)
	case Sub:
		outcome.Sub(left, right)
	case Mul:
		outcome.Mul(left, right)
	case Div:
		if right.Sign() == 0 {
			return nil, host.Fail(in.Site, host.DivisionByZero)
		}
		outcome.Quo(left, right)
	}
	return outcome, host.CheckInteger(outcome.BitLen())
}

func pop(stack *[]*big.Int) *big.Int {
	last := len(*stack) - 1
	top := (*stack)[last]
	(*stack)[last], *stack = nil, (*stack)[:last]
	return top
}

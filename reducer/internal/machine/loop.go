//go:build ignore

// This is the source of loop_fused.go, which adds a case for each of fuse/idioms.go's idioms.
// After a change to either, run go generate.

package machine

// loop runs instructions until one needs help. An instruction that stops has changed nothing.
//
// The loop calls nothing that is not inlined, so Go keeps pc, f and fuel in the processor's
// registers. Into a function this long Go inlines only the very smallest, which is why some
// conditions are spelt out. A small integer's word is twice the integer, so words overflow
// exactly when a result is not small.
func (m *machine) loop() pause {
	pc, f, fuel := m.pc, m.frame, m.fuel
	why := pauseGeneral
	for {
		switch pc.op {
		case opConst:
			f.slot(pc.dst).word = pc.k
			pc = pc.following()
		case opMove:
			*f.slot(pc.dst) = *f.slot(pc.a)
			pc = pc.following()
		case opMoveWord:
			f.slot(pc.dst).word = f.word(pc.a)
			pc = pc.following()
		case opGet:
			*f.slot(pc.dst) = *pc.cell
			pc = pc.following()
		case opSet:
			*pc.cell = *f.slot(pc.a)
			pc = pc.following()
		case opGetWord:
			f.slot(pc.dst).word = pc.cell.word
			pc = pc.following()
		case opSetWord:
			pc.cell.word = f.word(pc.a)
			pc = pc.following()

		case opAdd:
			x, y := f.word(pc.a), f.word(pc.b)
			sum := x + y
			if !(x | y).isSmall() || (x^sum)&(y^sum) < 0 {
				goto stop
			}
			f.slot(pc.dst).word = sum
			pc = pc.following()
		case opAddK:
			x, y := f.word(pc.a), pc.k
			sum := x + y
			if !x.isSmall() || (x^sum)&(y^sum) < 0 {
				goto stop
			}
			f.slot(pc.dst).word = sum
			pc = pc.following()
		case opSub:
			x, y := f.word(pc.a), f.word(pc.b)
			difference := x - y
			if !(x | y).isSmall() || (x^y)&(x^difference) < 0 {
				goto stop
			}
			f.slot(pc.dst).word = difference
			pc = pc.following()
		case opMul:
			x, y := f.word(pc.a), f.word(pc.b)
			if !(x | y).isSmall() || productHigh(x, y>>1)-signCorrection(x, y>>1) != x*(y>>1)>>63 {
				goto stop
			}
			f.slot(pc.dst).word = x * (y >> 1)
			pc = pc.following()
		case opMulK:
			x := f.word(pc.a)
			if !x.isSmall() || uint64(x+pc.cell.word) > uint64(2*pc.cell.word) {
				goto stop
			}
			f.slot(pc.dst).word = x * pc.k
			pc = pc.following()
		case opDiv:
			x, y := f.word(pc.a), f.word(pc.b)
			if !(x | y).isSmall() || y == 0 || y == -2 { // dividing by -1 may overflow
				goto stop
			}
			f.slot(pc.dst).word = x / y << 1
			pc = pc.following()
		case opDivK:
			if x := f.word(pc.a); x.isShort() {
				f.slot(pc.dst).word = productHigh(x, pc.cell.word) << 1
			} else if x.isSmall() && pc.k > 0 {
				f.slot(pc.dst).word = x / pc.k << 1
			} else {
				goto stop
			}
			pc = pc.following()
		case opRem:
			x, y := f.word(pc.a), f.word(pc.b)
			if !(x | y).isSmall() || y == 0 {
				goto stop
			}
			f.slot(pc.dst).word = x % y
			pc = pc.following()
		case opRemK:
			if x := f.word(pc.a); x.isShort() {
				f.slot(pc.dst).word = x - productHigh(x, pc.cell.word)*pc.k
			} else if x.isSmall() && pc.k > 0 {
				f.slot(pc.dst).word = x % pc.k
			} else {
				goto stop
			}
			pc = pc.following()
		case opAdd32:
			f.slot(pc.dst).word = (f.word(pc.a) + f.word(pc.b)).wrapped()
			pc = pc.following()
		case opAdd32K:
			f.slot(pc.dst).word = (f.word(pc.a) + pc.k).wrapped()
			pc = pc.following()
		case opSub32:
			f.slot(pc.dst).word = (f.word(pc.a) - f.word(pc.b)).wrapped()
			pc = pc.following()
		case opMul32:
			f.slot(pc.dst).word = (f.word(pc.a) >> 1 * f.word(pc.b)).wrapped()
			pc = pc.following()
		case opMul32K:
			f.slot(pc.dst).word = (f.word(pc.a) * pc.k).wrapped()
			pc = pc.following()
		case opNot:
			f.slot(pc.dst).word = f.word(pc.a) ^ (trueWord ^ falseWord)
			pc = pc.following()

		case opExpectSmall:
			if x := f.word(pc.a); !x.isSmall() && x&pc.k == 0 {
				goto stop
			}
			pc = pc.following()
		case opExpectTag:
			if x := f.word(pc.a); x.isSmall() || x&pc.k == 0 {
				goto stop
			}
			pc = pc.following()
		case opExpectInt32:
			if !f.word(pc.a).isInt32() {
				goto stop
			}
			pc = pc.following()

		case opPair:
			if m.spares == 0 {
				why = pausePairs
				goto stop
			}
			m.spares--
			p := m.spare[m.spares%sparePairs]
			p.fst, p.snd = f.slot(pc.a).stored(), f.slot(pc.b).stored()
			*f.slot(pc.dst) = pairValue(pc.k, p)
			pc = pc.following()
		case opFst:
			*f.slot(pc.dst) = f.slot(pc.a).pair().fst
			pc = pc.following()
		case opSnd:
			*f.slot(pc.dst) = f.slot(pc.a).pair().snd
			pc = pc.following()
		case opSetSnd:
			f.slot(pc.a).pair().snd = f.slot(pc.b).stored()
			pc = pc.following()
		case opCapture:
			*f.slot(pc.dst) = f.slot(pc.a).closure().captures[pc.k]
			pc = pc.following()
		case opLength:
			x := f.word(pc.a)
			if x&accentBit != 0 {
				goto stop
			}
			f.slot(pc.dst).word = small(x.length())
			pc = pc.following()
		case opIndex:
			*f.slot(pc.dst) = *f.slot(pc.a).valueAt(f.word(pc.b))
			pc = pc.following()
		case opIndexWord:
			f.slot(pc.dst).word = *f.slot(pc.a).wordAt(f.word(pc.b))
			pc = pc.following()
		case opSetIndex:
			*f.slot(pc.a).valueAt(f.word(pc.b)) = f.slot(pc.c).stored()
			pc = pc.following()
		case opSetIndexWord:
			*f.slot(pc.a).wordAt(f.word(pc.b)) = f.word(pc.c)
			pc = pc.following()
		case opSetIndexK:
			*f.slot(pc.a).wordAt(f.word(pc.b)) = pc.k
			pc = pc.following()

		case opLess:
			x, y := f.word(pc.a), f.word(pc.b)
			if !(x | y).isSmall() {
				goto stop
			}
			pc = pc.branch(x < y+pc.k)
		case opLessK:
			x := f.word(pc.a)
			if !x.isSmall() {
				goto stop
			}
			pc = pc.branch(x < pc.k)
		case opEqual:
			x, y := f.word(pc.a), f.word(pc.b)
			if x == y && x.isObject() && (x == pairWord || x == closureWord || f.slot(pc.a).object != f.slot(pc.b).object) {
				goto stop
			}
			pc = pc.branch(x == y)
		case opSameK:
			pc = pc.branch(f.word(pc.a) == pc.k)
		case opIsSmall:
			x := f.word(pc.a)
			pc = pc.branch(x.isSmall() || x&pc.k != 0)
		case opIsTag:
			x := f.word(pc.a)
			pc = pc.branch(!x.isSmall() && x&pc.k != 0)
		case opIsInt32:
			pc = pc.branch(f.word(pc.a).isInt32())
		case opWithin:
			pc = pc.branch(f.word(pc.a).below(f.word(pc.b) >> (pc.k & 63)))
		case opWithinK:
			pc = pc.branch(f.word(pc.a).below(pc.k))

		case opAnswer:
			f.slot(pc.dst).word = pc.k
			pc = pc.target
		case opJump:
			pc = pc.target
		case opLoop:
			pc = pc.target
			if fuel--; fuel < 0 {
				goto step
			}

		case opCall4:
			*f.slot(offset(pc.k) + 3*slotSize) = *f.slot(pc.d)
			fallthrough
		case opCall3:
			*f.slot(offset(pc.k) + 2*slotSize) = *f.slot(pc.c)
			fallthrough
		case opCall2:
			*f.slot(offset(pc.k) + slotSize) = *f.slot(pc.b)
			fallthrough
		case opCall1:
			*f.slot(offset(pc.k)) = *f.slot(pc.a)
			fallthrough
		case opCall0:
			f = f.moved(offset(pc.k))
			f.setCaller(pc)
			pc = pc.target
			if fuel--; fuel < 0 || f.beyond(m.lastFrame) {
				goto step
			}
		case opApply:
			argument, callee := *f.slot(pc.a), *f.slot(pc.b)
			f = f.moved(offset(pc.k))
			f.setCaller(pc)
			*f.slot(0), *f.slot(slotSize) = argument, callee
			fallthrough
		case opTailApply:
			pc = f.slot(slotSize).closure().function.entry
			if fuel--; fuel < 0 || f.beyond(m.lastFrame) {
				goto step
			}
		case opReturn:
			result := *f.slot(pc.a)
			pc = f.caller()
			f = f.moved(-offset(pc.k))
			*f.slot(pc.dst) = result
			pc = pc.following()
		case opUnderflow:
			why = pauseUnderflow
			goto stop
		default:
			goto stop
		}
	}
step:
	why = pauseStep
stop:
	m.pc, m.frame, m.fuel = pc, f, fuel
	return why
}

#include "textflag.h"

// Having a frame makes the assembler save BP, which the code uses.
TEXT ·enter(SB), NOSPLIT, $8-16
	MOVQ code+0(FP), AX
	MOVQ control+8(FP), R15
	CALL AX
	RET

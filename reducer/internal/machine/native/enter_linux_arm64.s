#include "textflag.h"

// The code leaves alone RSP, R18, R28 and R29, which Go's signal handlers rely on.
TEXT ·enter(SB), NOSPLIT, $8-16
	MOVD code+0(FP), R0
	MOVD control+8(FP), R23
	CALL (R0)
	RET

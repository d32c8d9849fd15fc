//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// The six numbers of an entry's rates are summed as four in Y0 and two in X1.
TEXT ·advanceAVX2(SB), NOSPLIT, $0-64
	MOVQ   cohorts_base+0(FP), SI
	MOVQ   cohorts_len+8(FP), CX
	MOVQ   entries_base+24(FP), DI
	XORQ   AX, AX
	VXORPD Y0, Y0, Y0
	VXORPD X1, X1, X1
	VXORPD X4, X4, X4

loop:
	CMPQ         AX, CX
	JGE          all
	MOVL         cohort_id(SI), BX
	IMUL3Q       $entry__size, BX, BX
	MOVL         entry_quiet(DI)(BX*1), BX
	TESTL        BX, BX
	JZ           done
	MOVL         BX, cohort_id(SI)
	IMUL3Q       $entry__size, BX, BX
	VCVTSI2SDQ   cohort_count(SI), X4, X2
	VBROADCASTSD X2, Y2
	VMULPD       entry_rate(DI)(BX*1), Y2, Y3
	VMULPD       (entry_rate+32)(DI)(BX*1), X2, X2
	VADDPD       Y3, Y0, Y0
	VADDPD       X2, X1, X1
	ADDQ         $cohort__size, SI
	INCQ         AX
	JMP          loop

all:
	MOVQ    load+48(FP), DX
	VMOVUPD Y0, (DX)
	VMOVUPD X1, 32(DX)

done:
	VZEROUPPER
	MOVQ AX, ret+56(FP)
	RET

// A window is sixteen rates of three numbers, which fill Y0 to Y11.
#define EACH(DO) \
	DO(0, Y0); DO(32, Y1); DO(64, Y2); DO(96, Y3); DO(128, Y4); DO(160, Y5); \
	DO(192, Y6); DO(224, Y7); DO(256, Y8); DO(288, Y9); DO(320, Y10); DO(352, Y11)

#define CLEAR(offset, sum) VXORPD sum, sum, sum
#define ADD(offset, sum) VMULPD offset(BX), Y12, Y13; VADDPD Y13, sum, sum
#define STORE(offset, sum) VMOVUPD sum, offset(DX)

TEXT ·sumSpansAVX2(SB), NOSPLIT, $0-56
	MOVQ  loads+0(FP), DX
	MOVQ  spans_base+8(FP), SI
	MOVQ  spans_len+16(FP), CX
	MOVQ  rates_base+32(FP), DI
	EACH(CLEAR)
	TESTQ CX, CX
	JZ    summed

nextSpan:
	IMUL3Q       $24, span_at(SI), BX
	ADDQ         DI, BX
	VBROADCASTSD span_count(SI), Y12
	EACH(ADD)
	ADDQ         $span__size, SI
	DECQ         CX
	JNZ          nextSpan

summed:
	EACH(STORE)
	VZEROUPPER
	RET

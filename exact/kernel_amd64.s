//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// AX counts the elements done, of CX. R8 to R9 are the terms, and Y12 is the reward.
// Each function takes sixteen elements at a time, and then four.

#define ADD_TERM(offset, sum) \
	VMULPD offset(R11)(AX*8), Y4, Y5 \
	VADDPD Y5, sum, sum

#define NEXT_TERM(done) \
	CMPQ         R10, R9 \
	JGE          done \
	VBROADCASTSD term_p(R10), Y4 \
	MOVQ         term_values(R10), R11 \
	ADDQ         $term__size, R10

#define WEIGH16(again, done) \
	VMOVAPD Y12, Y0 \
	VMOVAPD Y12, Y1 \
	VMOVAPD Y12, Y2 \
	VMOVAPD Y12, Y3 \
	MOVQ    R8, R10 \
again: \
	NEXT_TERM(done) \
	ADD_TERM(0, Y0) \
	ADD_TERM(32, Y1) \
	ADD_TERM(64, Y2) \
	ADD_TERM(96, Y3) \
	JMP again \
done:

#define WEIGH4(again, done) \
	VMOVAPD Y12, Y0 \
	MOVQ    R8, R10 \
again: \
	NEXT_TERM(done) \
	ADD_TERM(0, Y0) \
	JMP again \
done:

#define UNLESS_LEFT(count, label) \
	LEAQ count(AX), BX \
	CMPQ BX, CX \
	JGT  label

// func blendAVX2(sum []float64, reward float64, terms []term) int
TEXT ·blendAVX2(SB), NOSPLIT, $0-64
	MOVQ         sum_base+0(FP), DI
	MOVQ         sum_len+8(FP), CX
	VBROADCASTSD reward+24(FP), Y12
	MOVQ         terms_base+32(FP), R8
	MOVQ         terms_len+40(FP), R9
	IMUL3Q       $term__size, R9, R9
	ADDQ         R8, R9
	XORQ         AX, AX

wide:
	UNLESS_LEFT(16, narrow)
	WEIGH16(wideTerm, wideSum)
	VMOVUPD Y0, (DI)(AX*8)
	VMOVUPD Y1, 32(DI)(AX*8)
	VMOVUPD Y2, 64(DI)(AX*8)
	VMOVUPD Y3, 96(DI)(AX*8)
	MOVQ    BX, AX
	JMP     wide

narrow:
	UNLESS_LEFT(4, end)
	WEIGH4(narrowTerm, narrowSum)
	VMOVUPD Y0, (DI)(AX*8)
	MOVQ    BX, AX
	JMP     narrow

end:
	VZEROUPPER
	MOVQ AX, ret+56(FP)
	RET

// Y13 is the margin and Y14 the option. BEATS sets a mask where a sum is clearly higher, and TAKE acts on it.
#define BEATS(offset, sum, mask) \
	VMULPD offset(DI)(AX*8), Y13, mask \
	VCMPPD $0x1e, mask, sum, mask

#define TAKE(offset, sum, mask) \
	VMOVUPD   offset(DI)(AX*8), Y4 \
	VMOVUPD   offset(SI)(AX*8), Y5 \
	VBLENDVPD mask, sum, Y4, Y4 \
	VBLENDVPD mask, Y14, Y5, Y5 \
	VMOVUPD   Y4, offset(DI)(AX*8) \
	VMOVUPD   Y5, offset(SI)(AX*8)

// func improveAVX2(best, options []float64, reward float64, terms []term, option, margin float64) int
TEXT ·improveAVX2(SB), NOSPLIT, $0-104
	MOVQ         best_base+0(FP), DI
	MOVQ         best_len+8(FP), CX
	MOVQ         options_base+24(FP), SI
	VBROADCASTSD reward+48(FP), Y12
	MOVQ         terms_base+56(FP), R8
	MOVQ         terms_len+64(FP), R9
	VBROADCASTSD option+80(FP), Y14
	VBROADCASTSD margin+88(FP), Y13
	IMUL3Q       $term__size, R9, R9
	ADDQ         R8, R9
	XORQ         AX, AX

wide:
	UNLESS_LEFT(16, narrow)
	WEIGH16(wideTerm, wideSum)
	BEATS(0, Y0, Y6)
	BEATS(32, Y1, Y7)
	BEATS(64, Y2, Y8)
	BEATS(96, Y3, Y9)
	VORPD   Y6, Y7, Y4
	VORPD   Y8, Y9, Y5
	VORPD   Y4, Y5, Y4
	VTESTPD Y4, Y4
	JZ      next
	TAKE(0, Y0, Y6)
	TAKE(32, Y1, Y7)
	TAKE(64, Y2, Y8)
	TAKE(96, Y3, Y9)

next:
	MOVQ BX, AX
	JMP  wide

narrow:
	UNLESS_LEFT(4, end)
	WEIGH4(narrowTerm, narrowSum)
	BEATS(0, Y0, Y6)
	TAKE(0, Y0, Y6)
	MOVQ BX, AX
	JMP  narrow

end:
	VZEROUPPER
	MOVQ AX, ret+96(FP)
	RET

// func sameForAVX2(options []float64, current float64) int
TEXT ·sameForAVX2(SB), NOSPLIT, $0-40
	MOVQ         options_base+0(FP), SI
	MOVQ         options_len+8(FP), CX
	VBROADCASTSD current+24(FP), Y4
	XORQ         AX, AX

wide:
	UNLESS_LEFT(16, end)
	VXORPD (SI)(AX*8), Y4, Y0
	VXORPD 32(SI)(AX*8), Y4, Y1
	VXORPD 64(SI)(AX*8), Y4, Y2
	VXORPD 96(SI)(AX*8), Y4, Y3
	VORPD  Y0, Y1, Y0
	VORPD  Y2, Y3, Y2
	VORPD  Y0, Y2, Y0
	VPTEST Y0, Y0
	JNZ    end
	MOVQ   BX, AX
	JMP    wide

end:
	VZEROUPPER
	MOVQ AX, ret+32(FP)
	RET

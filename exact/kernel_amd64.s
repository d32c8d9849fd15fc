//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// DI, SI and DX move along best, options and values, a block at a time, with CX elements left. R10
// moves along the terms, which start at R8, and R12 along the alternatives, which end at R13.
// Register 12 is the reward, 13 the margin, and 14 the block's options as bytes.

#define FIRST_ALTERNATIVE \
	MOVQ  R8, R10 \
	MOVQ  menu_alternatives(AX), R12 \
	VPXOR Y14, Y14, Y14

#define NEXT_ALTERNATIVE(done) \
	ADDQ $alternative__size, R12 \
	CMPQ R12, R13 \
	JEQ  done

// A term has 16 bytes.
#define FIRST_TERM(done) \
	MOVQ alternative_end(R12), R9 \
	SHLQ $4, R9 \
	ADDQ R8, R9 \
	CMPQ R10, R9 \
	JEQ  done

#define LOAD_TERM(p) \
	VBROADCASTSD term_p(R10), p \
	MOVQ         term_at(R10), R11 \
	LEAQ         (DX)(R11*8), R11

#define NEXT_TERM(again) \
	ADDQ $term__size, R10 \
	CMPQ R10, R9 \
	JNE  again

#define WEIGH(EACH, START, ADD, p, again, done) \
	EACH(START) \
	FIRST_TERM(done) \
again: \
	LOAD_TERM(p) \
	EACH(ADD) \
	NEXT_TERM(again) \
done:

// With AVX2 a block is 32 elements, or 4 at the end. Its sums fill half of the registers, so the
// best sums stay in memory.
#define EACH32(DO) DO(0, Y0); DO(32, Y1); DO(64, Y2); DO(96, Y3); DO(128, Y4); DO(160, Y5); DO(192, Y6); DO(224, Y7)
#define EACH4(DO) DO(0, Y0)

#define START(offset, sum) VMOVAPD Y12, sum
#define ADD(offset, sum) VFMADD231PD offset(R11), Y15, sum
#define KEEP(offset, sum) VMOVUPD sum, offset(DI)

// COMPARE keeps the higher sum, and turns the new one into a mask of where it is clearly so.
#define COMPARE(offset, sum) \
	VMULPD  offset(DI), Y13, Y8 \
	VMAXPD  offset(DI), sum, Y9 \
	VMOVUPD Y9, offset(DI) \
	VCMPPD  $0x1e, Y8, sum, sum

// TAKE notes the option under the mask of bytes in Y0.
#define TAKE \
	VPBROADCASTB alternative_option(R12), Y8 \
	VPBLENDVB    Y0, Y8, Y14, Y14

// Packing works within halves of a register. UNSHUFFLE puts the options in order, in X0 and X1.
#define UNSHUFFLE \
	VEXTRACTI128 $1, Y14, X1 \
	VPUNPCKLWD   X1, X14, X0 \
	VPUNPCKHWD   X1, X14, X1

#define ADVANCE(count) \
	ADDQ $(8*count), DI \
	ADDQ $(8*count), DX \
	ADDQ $count, SI \
	SUBQ $count, CX

#define ARGUMENTS(reward, factor) \
	MOVQ         best_base+0(FP), DI \
	MOVQ         best_len+8(FP), CX \
	MOVQ         options_base+24(FP), SI \
	MOVQ         values_base+48(FP), DX \
	MOVQ         m+72(FP), AX \
	VBROADCASTSD margin+80(FP), factor \
	VBROADCASTSD menu_reward(AX), reward \
	MOVQ         menu_terms(AX), R8 \
	IMUL3Q       $alternative__size, (menu_alternatives+8)(AX), R13 \
	ADDQ         menu_alternatives(AX), R13

// func chooseAVX2(best []float64, options []uint8, values []float64, m *menu, margin float64)
TEXT ·chooseAVX2(SB), NOSPLIT, $0-88
	ARGUMENTS(Y12, Y13)

wide:
	CMPQ CX, $32
	JLT  narrow
	FIRST_ALTERNATIVE
	WEIGH(EACH32, START, ADD, Y15, wideFirstTerm, wideFirstSum)
	EACH32(KEEP)

wideOther:
	NEXT_ALTERNATIVE(wideStore)
	WEIGH(EACH32, START, ADD, Y15, wideTerm, wideSum)
	EACH32(COMPARE)
	VPACKSSDW Y1, Y0, Y0
	VPACKSSDW Y3, Y2, Y2
	VPACKSSDW Y5, Y4, Y4
	VPACKSSDW Y7, Y6, Y6
	VPACKSSDW Y2, Y0, Y0
	VPACKSSDW Y6, Y4, Y4
	VPACKSSWB Y4, Y0, Y0
	TAKE
	JMP       wideOther

wideStore:
	UNSHUFFLE
	VMOVDQU X0, (SI)
	VMOVDQU X1, 16(SI)
	ADVANCE(32)
	JMP     wide

narrow:
	CMPQ CX, $4
	JLT  end
	FIRST_ALTERNATIVE
	WEIGH(EACH4, START, ADD, Y15, narrowFirstTerm, narrowFirstSum)
	EACH4(KEEP)

narrowOther:
	NEXT_ALTERNATIVE(narrowStore)
	WEIGH(EACH4, START, ADD, Y15, narrowTerm, narrowSum)
	EACH4(COMPARE)
	VPSRLDQ $7, Y0, Y0 // a byte of each mask, side by side
	TAKE
	JMP     narrowOther

narrowStore:
	UNSHUFFLE
	VMOVD X0, (SI)
	ADVANCE(4)
	JMP   narrow

end:
	VZEROUPPER
	RET

// With AVX-512 a block is 64 elements. Z16 to Z23 are its best sums, Z24 to Z31 the sums of the
// present alternative.
#define EACH64(DO) \
	DO(0, Z16, Z24); DO(64, Z17, Z25); DO(128, Z18, Z26); DO(192, Z19, Z27); \
	DO(256, Z20, Z28); DO(320, Z21, Z29); DO(384, Z22, Z30); DO(448, Z23, Z31)

#define START_TOP(offset, top, sum) VMOVAPD Z12, top
#define START_SUM(offset, top, sum) VMOVAPD Z12, sum
#define ADD_TO_TOP(offset, top, sum) VFMADD231PD offset(R11), Z4, top
#define ADD_TO_SUM(offset, top, sum) VFMADD231PD offset(R11), Z4, sum
#define STORE(offset, top, sum) VMOVUPD top, offset(DI)

// COMPARE16 is COMPARE for two registers, with one mask of 16 bits.
#define COMPARE16(sum, top, nextSum, nextTop, mask) \
	VMULPD   top, Z13, Z5 \
	VMULPD   nextTop, Z13, Z6 \
	VCMPPD   $0x1e, Z5, sum, K5 \
	VCMPPD   $0x1e, Z6, nextSum, K6 \
	VMAXPD   top, sum, top \
	VMAXPD   nextTop, nextSum, nextTop \
	KUNPCKBW K5, K6, mask

// func chooseAVX512(best []float64, options []uint8, values []float64, m *menu, margin float64)
TEXT ·chooseAVX512(SB), NOSPLIT, $0-88
	ARGUMENTS(Z12, Z13)

block:
	FIRST_ALTERNATIVE
	WEIGH(EACH64, START_TOP, ADD_TO_TOP, Z4, firstTerm, other)
	NEXT_ALTERNATIVE(store)
	WEIGH(EACH64, START_SUM, ADD_TO_SUM, Z4, otherTerm, summed)
	COMPARE16(Z24, Z16, Z25, Z17, K1)
	COMPARE16(Z26, Z18, Z27, Z19, K2)
	COMPARE16(Z28, Z20, Z29, Z21, K3)
	COMPARE16(Z30, Z22, Z31, Z23, K4)
	KUNPCKWD     K1, K2, K1
	KUNPCKWD     K3, K4, K3
	KUNPCKDQ     K1, K3, K1
	VPBROADCASTB alternative_option(R12), K1, Z14
	JMP          other

store:
	EACH64(STORE)
	VMOVDQU8 Z14, (SI)
	ADVANCE(64)
	JNZ      block
	VZEROUPPER
	RET

//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// DI, SI and DX move along best, options and values, sixteen elements at a time and then four, with
// CX left. R10 moves along the terms, which start at R8, and R12 along the alternatives, which end
// at R13. Y8 to Y11 are the best sums, Y12 is the reward, Y13 the margin, and Y14 the options as words.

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

#define WEIGH16(a, b, c, d, again, done) \
	VMOVAPD Y12, a \
	VMOVAPD Y12, b \
	VMOVAPD Y12, c \
	VMOVAPD Y12, d \
	FIRST_TERM(done) \
again: \
	LOAD_TERM(Y4) \
	VFMADD231PD (R11), Y4, a \
	VFMADD231PD 32(R11), Y4, b \
	VFMADD231PD 64(R11), Y4, c \
	VFMADD231PD 96(R11), Y4, d \
	NEXT_TERM(again) \
done:

#define WEIGH4(a, again, done) \
	VMOVAPD Y12, a \
	FIRST_TERM(done) \
again: \
	LOAD_TERM(Y4) \
	VFMADD231PD (R11), Y4, a \
	NEXT_TERM(again) \
done:

// COMPARE keeps the higher sum, and sets a mask where the new one is clearly so.
#define COMPARE(sum, top, mask) \
	VMULPD top, Y13, mask \
	VCMPPD $0x1e, mask, sum, mask \
	VMAXPD top, sum, top

// TAKE packs the masks in Y4 and Y6, which are packed once already, and notes the option under them.
#define TAKE \
	VPACKSSDW    Y6, Y4, Y4 \
	VPBROADCASTW alternative_option(R12), Y5 \
	VPBLENDVB    Y4, Y5, Y14, Y14

// Packing works within halves of a register. UNSHUFFLE puts the options in order, as bytes in X4.
#define UNSHUFFLE \
	VEXTRACTI128 $1, Y14, X5 \
	VPUNPCKLDQ   X5, X14, X4 \
	VPUNPCKHDQ   X5, X14, X5 \
	VPACKUSWB    X5, X4, X4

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
	CMPQ CX, $16
	JLT  narrow
	FIRST_ALTERNATIVE
	WEIGH16(Y8, Y9, Y10, Y11, wideFirstTerm, wideOther)
	NEXT_ALTERNATIVE(wideStore)
	WEIGH16(Y0, Y1, Y2, Y3, wideTerm, wideSum)
	COMPARE(Y0, Y8, Y4)
	COMPARE(Y1, Y9, Y5)
	COMPARE(Y2, Y10, Y6)
	COMPARE(Y3, Y11, Y7)
	VPACKSSDW Y5, Y4, Y4
	VPACKSSDW Y7, Y6, Y6
	TAKE
	JMP wideOther

wideStore:
	VMOVUPD Y8, (DI)
	VMOVUPD Y9, 32(DI)
	VMOVUPD Y10, 64(DI)
	VMOVUPD Y11, 96(DI)
	UNSHUFFLE
	VMOVDQU X4, (SI)
	ADVANCE(16)
	JMP wide

narrow:
	CMPQ CX, $4
	JLT  end
	FIRST_ALTERNATIVE
	WEIGH4(Y8, narrowFirstTerm, narrowOther)
	NEXT_ALTERNATIVE(narrowStore)
	WEIGH4(Y0, narrowTerm, narrowSum)
	COMPARE(Y0, Y8, Y4)
	VPACKSSDW Y4, Y4, Y4
	VMOVDQA   Y4, Y6
	TAKE
	JMP narrowOther

narrowStore:
	VMOVUPD Y8, (DI)
	UNSHUFFLE
	VMOVD X4, (SI)
	ADVANCE(4)
	JMP narrow

end:
	VZEROUPPER
	RET

// With AVX-512 a block is 64 elements. Z16 to Z23 are its best sums, Z24 to Z31 the sums of the
// present alternative, and Z14 its options as bytes.
#define EACH(DO) \
	DO(0, Z16, Z24); DO(64, Z17, Z25); DO(128, Z18, Z26); DO(192, Z19, Z27); \
	DO(256, Z20, Z28); DO(320, Z21, Z29); DO(384, Z22, Z30); DO(448, Z23, Z31)

#define START_TOP(offset, top, sum) VMOVAPD Z12, top
#define START_SUM(offset, top, sum) VMOVAPD Z12, sum
#define ADD_TO_TOP(offset, top, sum) VFMADD231PD offset(R11), Z4, top
#define ADD_TO_SUM(offset, top, sum) VFMADD231PD offset(R11), Z4, sum
#define STORE(offset, top, sum) VMOVUPD top, offset(DI)

#define WEIGH64(START, ADD, again, done) \
	EACH(START) \
	FIRST_TERM(done) \
again: \
	LOAD_TERM(Z4) \
	EACH(ADD) \
	NEXT_TERM(again) \
done:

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
	WEIGH64(START_TOP, ADD_TO_TOP, firstTerm, other)
	NEXT_ALTERNATIVE(store)
	WEIGH64(START_SUM, ADD_TO_SUM, otherTerm, summed)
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
	EACH(STORE)
	VMOVDQU8 Z14, (SI)
	ADVANCE(64)
	JNZ      block
	VZEROUPPER
	RET

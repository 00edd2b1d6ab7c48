/* Gives values to the symbols of Appendix B, and so works out the times in instructions.def. */
#include "cpu/cpu_private.h"

/* The fields of the instruction being timed. */
typedef struct {
    int r1, r2;
    int length;
    bool first_base, base; /* the first of two base registers is used; the last or only one is */
    int shift;
    bool second_model;
} Shape;

/* clang-format off */
#define R2 (shape.r2)
#define BASE (shape.base)
#define SAME (shape.r1 == shape.r2) /* the result is sure to be zero */
#define EX1 (shape.r1 != 0) /* see form_mask in decode.c before using R1 for another RX or SI instruction */
#define RD (shape.r2 & 1)
#define R (((shape.r2 - shape.r1) & 15) + 1)
#define M3 (shape.r2)
#define NM3 __builtin_popcount(shape.r2)
#define N (shape.length)
#define N1 (shape.r1 + 1)
#define N2 (shape.r2 + 1)
#define L (N == 1)
#define L1 (N1 == 1)
#define L2 (N2 == 1)
#define RIGHT (shape.shift >= 32)

#define S (0.96 * !BASE)
#define S1 (0.45 * !BASE)
#define S2 (0.90 * !BASE)
#define KS (1.44 * !BASE)
#define T (shape.second_model ? 0.483 * !shape.first_base + 0.965 * !BASE : 0.905 * (!shape.first_base + !BASE))
#define Y (2.41 * (!shape.first_base + !BASE))
#define BY_INDEXING(none, base, index, both) ((const double[]){none, base, index, both})[BASE + 2 * (R2 != 0)]
#define X BY_INDEXING(-0.96, 0, 0, 2.89)
#define X1 BY_INDEXING(-0.45, 0, 0, 1.81)
#define X2 BY_INDEXING(-0.90, 0, 0.45, 1.81)

/* An amount that comes from a register is taken as that of the displacement alone. */
#define BY_SHIFT(a, b, c, d) (((const double[]){a, b, c, d})[shape.shift / 16] + 0.48 * BASE)
#define SPAN(least, most) ((least) + ((most) - (least)) * shape.shift / 63)
#define MEAN(least, most) (((least) + (most)) / 2)
#define BRANCH(not_taken, taken) (*taken_time = (taken), (not_taken))

#define BY_MASK(...) ((const double[]){__VA_ARGS__})[M3]
#define ICM_TIME BY_MASK(6.75, 15.44, 15.92, 15.44, 15.44, 21.22, 21.70, 21.22, \
                         15.44, 21.22, 21.70, 21.22, 15.44, 21.22, 21.70, 21.22)
#define STCM_TIME BY_MASK(5.79, 11.58, 12.06, 11.58, 12.06, 13.51, 13.99, 14.47, \
                          12.54, 13.99, 14.47, 14.95, 12.06, 13.51, 13.99, 13.51)
/* These figures are lost from the scan, and follow their neighbours'. */
#define CLM_TIME STCM_TIME
#define CS_TIME 13.99
#define CDS_TIME 24.12

#define BY_LENGTHS(shorter, equal, longer) (N1 < N2 ? (shorter) : N1 == N2 ? (equal) : (longer))
#define DECIMAL_ADD BY_LENGTHS(34.73 + 1.93 * N1 + 2.41 * N2 - 0.48 * L1, 33.28 + 4.34 * N1, 32.80 + 2.41 * N1 + 1.93 * N2)
#define DECIMAL_SUBTRACT BY_LENGTHS(35.21 + 5.31 * N2 - 1.45 * N1 + 0.48 * L1, 33.76 + 4.34 * N1, \
                                    33.76 + 1.93 * N1 + 1.93 * N2 - 0.48 * L2)
#define DECIMAL_COMPARE (40.03 + 5.31 * MAX(N1, N2) + 0.96 + BY_LENGTHS(4.34 - 1.44, 0, 4.34))
#define ZERO_AND_ADD (N1 >= N2 ? 26.04 + 0.96 * N1 + 1.92 * N2 - 1.44 * L1 \
                               : 30.66 + 0.48 * N1 + 2.41 * N2 - 0.96 * L1 - 0.48 * (N2 - N1 == 1))
#define PACK_TIME (N2 >= 2 * N1 - 1 ? 17.36 + 5.31 * N1 : (N2 % 2 ? 20.53 : 19.78) + 0.96 * N1 + 2.17 * N2)
#define UNPACK_TIME (L1 ? 22.19 : 2 * N2 >= N1 + 1 ? (N1 % 2 ? 21.22 : 21.70) + 1.93 * N1 : 20.74 + 0.96 * N1 + 1.93 * N2)
#define OFFSET_TIME BY_LENGTHS(20.74 + 3.38 * N1, 20.26 + 3.38 * N2, 20.74 + 0.96 * N1 + 2.41 * N2)

#define I(mnemonic, code, format, traits, first, second) \
    static double time_##mnemonic(Shape shape, double *taken_time) \
    { \
        const double time = shape.second_model ? (second) : (first); \
        return time; \
    }
#include "asm/instructions.def"
#undef I

static double (*const formulas[INSTRUCTION_COUNT])(Shape shape, double *taken_time) = {
#define I(mnemonic, ...) time_##mnemonic,
#include "asm/instructions.def"
#undef I
};
/* clang-format on */

void cpu_time_op(const Cpu *cpu, const Instruction *instruction, const uint8_t *text, Op *op)
{
    Shape shape = {
        .r1 = text[1] >> 4,
        .r2 = text[1] & 15,
        .length = text[1] + 1,
        .first_base = op->b1 != NO_REGISTER,
        .base = op->b2 != NO_REGISTER,
        .shift = op->d2 & 63,
        .second_model = cpu->model == MODEL_3115_2,
    };
    double taken = 0;
    double time = formulas[instruction - instructions](shape, &taken);
    /* Lengths that a decimal instruction will refuse can take its formula below zero. */
    op->cost = (uint32_t)TICKS(MAX(time, 1.93)) * BUDGET_TICK + 1;
    op->taken = (int16_t)(taken > 0 ? TICKS(taken) - TICKS(time) : 0);
}

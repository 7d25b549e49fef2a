; 13 times 11 by shifting and adding: a small program to trace and debug on any variant.

factor  = $10
addend  = $11
product = $12

        .org $0400
start:  lda #13
        ldx #11
        jsr multiply
        sta product
done:   jmp done

; Returns the low byte of A times X.
multiply:
        sta addend
        stx factor
        lda #0
        ldy #8
@bit:   lsr factor
        bcc @shift
        clc
        adc addend
@shift: asl addend
        dey
        bne @bit
        rts

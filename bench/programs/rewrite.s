; Writes 64 bytes of code from a shift register, runs them once, and does so again: the worst case for a recompiler.

result  = $0200
code    = $0400
next    = $10
rounds  = $11

        .org $8000
start:  cld
        lda #$a5
        sta next
        lda #200
        sta rounds
        ldx #0
again:  ldy #63
write:  lda next
        asl a
        bcc plain
        eor #$1d
plain:  sta next
        and #$02
        beq keep
        lda #$22                ; INX with this is DEX
keep:   eor #$e8
        sta code,y
        dey
        bpl write
        lda #$60                ; RTS
        sta code+64
        jsr code
        dec rounds
        bne again
        stx result
        jmp start

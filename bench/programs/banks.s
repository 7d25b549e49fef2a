; Turns bytes in one bank into 16-bit running totals in another, then folds both into a checksum.
; A change of width every few instructions, long addresses, long pointers and long calls.

result  = $0200
bytes   = $12ff00       ; both run on into the next bank
totals  = $7dfe00
source  = $10
target  = $14
total   = $18
check   = $1a

        .org $8000
        clc
        xce
start:  rep #$30
        .a16
        .i16
        lda #$01ff
        tcs
        lda #bytes & $ffff
        sta source
        lda #totals & $ffff
        sta target
        stz total
        stz check
        sep #$20
        .a8
        lda #^bytes
        sta source+2
        lda #^totals
        sta target+2

        ldx #0
        lda #7
fill:   sta f:bytes,x
        asl a
        adc #$3b
        inx
        cpx #512
        bne fill

        ldy #0
widen:  sep #$20
        .a8
        lda [source],y
        eor #$5a
        rep #$21
        .a16
        and #$00ff
        adc total
        sta total
        sta [target]
        lda target
        clc
        adc #2
        sta target
        bcc :+
        sep #$20
        inc target+2
:       iny
        cpy #512
        bne widen

        ldx #1022
fold:   rep #$20
        .a16
        lda f:totals,x
        jsl absorb
        dex
        dex
        bpl fold

        lda check
        sta f:result
        jml start

; check = (check ^ A), with its low byte then raised by its high byte
absorb: php
        phx
        eor check
        sta check
        sep #$30
        .a8
        .i8
        xba
        clc
        adc check
        sta check
        rep #$10
        plx
        plp
        rtl

; Copies a table of decimal amounts to another bank, slides it up, and totals it in decimal mode.
; Block moves in both directions, and 16-bit BCD.

result  = $0200
table   = $2000
amount  = $10
total   = $12

        .org $8000
        clc
        xce
        rep #$38
        .a16
        .i16
        sed
start:  phk
        plb
        lda #$0917
        ldx #254
fill:   sta table,x
        clc
        adc #$1379
        dex
        dex
        bpl fill

        lda #255
        ldx #table
        ldy #$4000
        mvn #$00, #$03
        lda #255
        ldx #$40ff
        ldy #$4103
        mvp #$03, #$03

        stz total
        ldy #254
add:    lda $4004,y
        sta amount
        lda total
        clc
        adc amount
        sec
        sbc #$0042
        sta total
        dey
        dey
        bpl add

        sta f:result
        bra start

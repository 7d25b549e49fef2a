; Squares an 8 x 8 matrix of 16-bit numbers and folds the elements into a checksum.
; 16-bit arithmetic, with arguments on the stack and a direct page that is not aligned.

result  = $0200
matrix  = $0400
row     = $00
column  = $02
sum     = $04
check   = $06
factor  = $08

        .org $8000
        clc
        xce
        rep #$30
        .a16
        .i16
start:  lda #$1fff
        tcs
        lda #$1010
        tcd
        lda #$1234
        ldx #126
fill:   sta matrix,x
        xba
        clc
        adc #$9e37
        dex
        dex
        bpl fill

        stz check
        stz row
rows:   stz column
cells:  stz sum
        ldx row
        ldy column
terms:  lda matrix,x
        pha
        lda matrix,y
        jsr times
        clc
        adc sum
        sta sum
        pla
        inx
        inx
        tya
        clc
        adc #16
        tay
        cpy #128
        bcc terms

        lda check
        cmp #$8000
        rol a
        eor sum
        sta check
        inc column
        inc column
        lda column
        cmp #16
        bne cells
        lda row
        adc #15         ; C is set
        sta row
        cmp #128
        bne rows

        lda check
        sta result
        jmp start

; A * the word under the return address
times:  phx
        sta factor
        lda #0
        ldx #16
digit:  asl a
        asl factor
        bcc :+
        clc
        adc 5,s
:       dex
        bne digit
        plx
        rts

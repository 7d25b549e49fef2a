; Finds a 64-digit Fibonacci number in decimal mode, then sums the products of its neighbouring bytes.
; Subroutines, pointers, the stack and multi-byte arithmetic.

result  = $0200
first   = $0300
second  = $0340
older   = $10
newer   = $12
factor  = $14
product = $16
total   = $18
count   = $1a

        .org $8000
start:  cld                     ; reset leaves D as it was
        ldx #$ff
        txs
        lda #<first
        sta older
        lda #<second
        sta newer
        lda #>first
        sta older+1
        sta newer+1
        ldy #31
        lda #0
clear:  sta (older),y
        sta (newer),y
        dey
        bpl clear
        sta total
        sta total+1
        tax
        lda #1
        sta (newer,x)

        lda #150
        sta count
term:   jsr add
        jsr mix
        dec count
        bne term

        lda total
        sta result
        lda total+1
        sta result+1
        jmp start

; older += newer, then the two change places
add:    php
        sed
        clc
        ldy #0
        ldx #32
:       lda (older),y
        adc (newer),y
        sta (older),y
        iny
        dex
        bne :-
        plp
        lda older
        ldx newer
        stx older
        sta newer
        rts

; total += newer[y] * newer[y - 1] for y = 4 down to 1
mix:    ldy #4
pair:   lda (newer),y
        sta factor
        dey
        tya
        pha
        lda (newer),y
        jsr times
        tay
        lda product
        clc
        adc total
        sta total
        tya
        adc total+1
        sta total+1
        pla
        tay
        bne pair
        rts

; A * factor: the high byte in A, the low in product
times:  lsr a
        sta product
        lda #0
        ldx #8
digit:  bcc :+
        clc
        adc factor
:       ror a
        ror product
        dex
        bne digit
        rts

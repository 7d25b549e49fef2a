; The first thousand decimals of pi, from Machin's formula:
;
;     pi = 16 arctan(1/5) - 4 arctan(1/239)        arctan(1/n) = 1/n - 1/(3 n^3) + 1/(5 n^5) - ...
;
; A number is a row of 16-bit words, the most significant first. The first word is its whole part.

        .setcpu "65816"

DECIMALS = 1000
SIZE     = 2 * 212              ; bytes in a number: 3.33 bits a decimal, and some to spare for rounding

EXIT     = $E0                  ; the flat machine's WDM calls
PUT_CHAR = $E1

divisor  = $00
quotient = $02
nonzero  = $04
words    = $06
square   = $08                  ; n^2
odd      = $0A                  ; 1, 3, 5, ...
negative = $0C                  ; bit 15: the next term is subtracted
carry    = $0E
printed  = $10

sum      = $1000
power    = $1200
term     = $1400

        .org $8000
start:  clc
        xce                     ; native mode
        rep #$30                ; 16-bit registers
        .a16
        .i16

        lda #16 * 5
        ldx #5 * 5
        stz negative
        jsr arctan
        lda #4 * 239
        ldx #239 * 239
        ldy #$8000
        sty negative
        jsr arctan

        jsr print
        lda #0
        wdm #EXIT

; Adds k arctan(1/n) to the sum. A = k n, X = n^2. The last series left the rest of `power` at zero.
arctan: sta power
        stx square
        lda #1
        sta odd
@term:  lda square
        ldx #power
        jsr divide
        beq @done

        ldx #power
        ldy #term
        lda #SIZE - 1
        mvn #0, #0
        lda odd
        ldx #term
        jsr divide
        jsr accumulate

        inc odd
        inc odd
        bra @term
@done:  rts

; Divides the number at X by A. Sets Z if the result is zero.
divide: sta divisor
        stz nonzero
        lda #SIZE / 2
        sta words
        lda #0                  ; from here on, A is the remainder
@word:  ldy a:0,x
        bne @long
        cmp #0
        beq @next               ; a leading zero stays as it is
@long:  sty quotient
        ldy #16
@bit:   asl quotient
        rol a
        bcs @fits
        cmp divisor
        bcc @short
@fits:  sbc divisor
        inc quotient
@short: dey
        bne @bit
        pha
        lda quotient
        sta a:0,x
        tsb nonzero
        pla
@next:  inx
        inx
        dec words
        bne @word
        lda nonzero
        rts

; Adds the term to the sum or subtracts it, and changes the sign for next time.
accumulate:
        ldx #SIZE - 2
        lda negative
        eor #$8000
        sta negative
        bpl @minus
        clc
@add:   lda sum,x
        adc term,x
        sta sum,x
        dex
        dex
        bpl @add
        rts
@minus: sec
@sub:   lda sum,x
        sbc term,x
        sta sum,x
        dex
        dex
        bpl @sub
        rts

; Prints the sum in groups of ten decimals, fifty to a line.
print:  jsr digit
        lda #'.'
        wdm #PUT_CHAR
        lda #DECIMALS / 50
        sta printed
@line:  lda #10
        ldx #5
@group: wdm #PUT_CHAR           ; a new line, or a space
        ldy #10
@digit: phx
        jsr digit
        plx
        dey
        bne @digit
        lda #' '
        dex
        bne @group
        dec printed
        bne @line
        lda #10
        wdm #PUT_CHAR
        rts

; Prints the sum's whole part, drops it, and multiplies the rest by ten.
digit:  lda sum
        ora #'0'
        wdm #PUT_CHAR
        stz sum
        stz carry
        ldx #SIZE - 2
@word:  lda carry
        stz carry
        phy
        ldy #10
@times: clc
        adc sum,x
        bcc @same
        inc carry
@same:  dey
        bne @times
        ply
        sta sum,x
        dex
        dex
        bpl @word
        rts

; A IIgs game's main loop with no waiting: it copies a strip to the shadowed super hi-res screen, and then computes in
; fast RAM, calling a routine in ROM as it would call the toolbox. The vertical-blank interrupt counts frames.

frames  = $00
seed    = $02
strip   = $04
table   = $030000
screen  = $012000

        .org $2000
start:  clc
        xce
        stz $c035               ; shadow everything
        lda #$c1
        sta $c029               ; super hi-res
        lda #$08
        sta $c041
        rep #$30
        .a16
        .i16
        cli

draw:   lda strip
        clc
        adc #$0100
        and #$3f00
        sta strip
        tax
        ldy #$80
@word:  lda f:table,x
        sta f:screen,x
        inx
        inx
        dey
        bne @word

        ldx strip
        ldy #$80
@mix:   jsl random
        clc
        adc f:table,x
        eor f:table+$4000,x
        sta f:table,x
        lsr a
        adc f:table+$8000,x
        sta f:table+$4000,x
        inx
        inx
        dey
        bne @mix
        bra draw

irq:    inc frames
        bit $c046               ; 16 bits, so $C047 too, which clears the interrupt
        rti

        .org $ff8000
random: lda seed
        asl a
        asl a
        sec
        adc seed
        sta seed
        rtl

        .org $ffffee
        .word irq
        .org $fffffc
        .word start

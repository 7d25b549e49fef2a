; A game's frame, with no idle time: move 128 objects, scale each with the multiplier, and build their sprites. The
; NMI sends sprites and tiles by DMA and reads the pad, two HDMA channels run on every line, and an IRQ splits the screen.

        .setcpu "65816"
frames  = $00
pad     = $02
scale   = $04
sprites = $0200                 ; 544 bytes
xs      = $0600                 ; a word for each object, as are the next three
ys      = $0700
dxs     = $0800
dys     = $0900

        .org $8000
start:  clc
        xce
        jml fast + $800000
fast:   rep #$10
        .i16
        ldx #$1FFF
        txs
        lda #1
        sta $420D               ; FastROM
        ldx #$00FF
seed:   txa
        sta dxs,x
        eor #$5A
        sta dys,x
        dex
        bpl seed

        ldx #$0D02              ; channel 6: two bytes to $210D, from the table itself
        stx $4360
        ldx #waves
        stx $4362
        stz $4364
        ldx #$3240              ; channel 7: a byte to $2132, through pointers
        stx $4370
        ldx #shades
        stx $4372
        stz $4374
        stz $4377
        lda #$C0
        sta $420C
        ldx #192
        stx $4209
        lda #$A1                ; NMI, V IRQ and the pads
        sta $4200
        cli

world:  ldx #254
        ldy #508
object: rep #$20
        .a16
        lda xs,x
        clc
        adc dxs,x
        sta xs,x
        lda ys,x
        clc
        adc dys,x
        cmp #$E000
        bcc inside
        lda #0
        sec
        sbc dys,x
        sta dys,x
        lda ys,x
inside: sta ys,x
        sep #$20
        .a8
        jsr draw
        dey
        dey
        dey
        dey
        dex
        dex
        bpl object
        inc scale
        bra world

draw:   lda xs+1,x
        sta $4202
        lda scale
        sta $4203
        lda ys+1,x              ; with the store, longer than the product takes
        sta sprites+1,y
        lda $4217
        sta sprites,y
        txa
        lsr a
        sta sprites+2,y
        rts

nmi:    rep #$20
        .a16
        pha
        phx
        inc frames
        lda $4218
        sta pad
        sep #$20
        .a8
        lda $4210
        ldx #$0400              ; the sprites to $2104
        stx $4300
        ldx #sprites
        stx $4302
        stz $4304
        ldx #544
        stx $4305
        ldx #$1801              ; 2 KiB of tiles to $2118
        stx $4310
        ldx #$8000
        stx $4312
        stz $4314
        ldx #$0800
        stx $4315
        lda #3
        sta $420B
        rep #$20
        plx
        pla
        rti

irq:    sep #$20
        bit $4211
        stz $210E
        rti

waves:  .byte $F0
        .res 224, 1
        .byte $F0
        .res 224, 2
        .byte 0
shades: .byte $F0
        .word sprites
        .byte $F0
        .word xs
        .byte 0

        .org $FFEA
        .word nmi, 0, irq
        .org $FFFC
        .word start

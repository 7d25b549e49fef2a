; Prints a line the way SNES test ROMs do: in the vertical blank, by DMA, into a tilemap.
;
;     cpu65 run examples/snes-hello.s --machine snes

        .setcpu "65816"
        .org $8000
start:  clc
        xce
        rep #$10
        .i16
        lda #$80
        sta $4200               ; NMI on
        wai
        stz $4200
done:   bra done

nmi:    stz $2115               ; step the video address after each low byte
        ldx #$0000
        stx $2116
        ldx #$1800              ; channel 0: one byte at a time to $2118
        stx $4300
        ldx #text
        stx $4302
        stz $4304
        ldx #end - text
        stx $4305
        lda #1
        sta $420B
        rti

text:   .byte "Hello from the vertical blank"
end:

        .org $FFEA
        .word nmi
        .org $FFFC
        .word start

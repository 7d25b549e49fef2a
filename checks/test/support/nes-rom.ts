// A cartridge whose picture shows the CPU's timing. The main loop changes the PPU's colour emphasis and greyscale in
// mid-frame, so one cycle more or less moves pixels. Both handlers add the address that they interrupted into the
// scroll, so an interrupt taken one instruction late moves the whole picture.
import { assemble } from '@cpu65/tools';

const SOURCE = `
sum     = $00
frames  = $01
irqs    = $02
pointer = $04
sprites = $0200

        .org $c000
reset:  sei
        ldx #$ff
        txs
        lda #0
clear:  sta $00,x
        dex
        bne clear
        sta $00
        ldy #2
warm:   bit $2002
        bpl warm
        dey
        bne warm

        lda #$20        ; the name tables, then the palette
        sta $2006
        sty $2006
        ldy #8
tiles:  stx $2007
        txa
        sta sprites,x
        inx
        bne tiles
        dey
        bne tiles
        lda #$3f
        sta $2006
        stx $2006
colors: txa
        adc #$11
        sta $2007
        inx
        cpx #32
        bne colors

        lda #$c0
        sta pointer+1
        lda #0          ; the APU's frame counter raises IRQ
        sta $4017
        lda #$80
        sta $2000
        cli

main:   inc pointer     ; instructions of many lengths, some crossing pages
        ldy sum
        lda (pointer),y
        adc $c0f0,y
        rol a
        sta $0300,y
        dcp $0300,x
        lax $0300,y
        bcc skip
        sei
        inc $0400,x
        cli
skip:   and #$e1
        ora #$1e
        sta $2001
        cpx #$35
        bne main
        brk
        nop
        jmp main

nmi:    pha
        lda #>sprites
        sta $4014
        inc frames
        lda $2002
        lda sum
        sta $2005
        lda frames
        sta $2005
        jmp note

irq:    pha
        bit $4015
        bvc note
        inc irqs
note:   txa
        pha
        tsx
        lda sum
        adc $0104,x     ; the low byte of the return address
        eor $0103,x     ; P
        sta sum
        pla
        tax
        pla
        rti

        .res $fffa - *
        .word nmi, reset, irq`;

const { bytes, symbols } = assemble(SOURCE, '2a03');
const header = [0x4e, 0x45, 0x53, 0x1a, 1, 1, 1, ...new Array<number>(9).fill(0)];
const patterns = Array.from({ length: 0x2000 }, (_, index) => (index * 37) ^ (index >> 4));

export const rom = Uint8Array.from([...header, ...bytes, ...patterns]);
export { symbols };

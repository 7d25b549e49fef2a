; Fills a page from a shift register, sorts it by insertion and takes its CRC-16.
; Short loops: branches, shifts, zero page and indexing.

result  = $0200
buffer  = $0380         ; straddles a page, so that indexing sometimes carries
crc     = $10
key     = $12
next    = $13

        .org $8000
start:  cld                     ; reset leaves D as it was
        lda #$a5
        ldx #0
fill:   asl a
        bcc :+
        eor #$1d
:       sta buffer,x
        inx
        cpx #96
        bne fill

        ldx #1
sort:   stx next
        lda buffer,x
        sta key
shift:  lda buffer-1,x
        cmp key
        bcc place
        sta buffer,x
        dex
        bne shift
place:  lda key
        sta buffer,x
        ldx next
        inx
        cpx #96
        bne sort

        lda #$ff
        sta crc
        sta crc+1
        ldy #0
octet:  lda buffer,y
        eor crc+1
        ldx #8
round:  asl crc
        rol a
        bcc :+
        eor #$10
        pha
        lda crc
        eor #$21
        sta crc
        pla
:       dex
        bne round
        sta crc+1
        iny
        cpy #96
        bne octet

        sta result+1
        lda crc
        sta result
        jmp start

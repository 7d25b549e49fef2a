; Writes to the text page in bank 0, which shadowing copies to the slow RAM that the video reads.
;
;     cpu65 run examples/iigs-hello.s --machine iigs

        .setcpu "65816"
        .org $2000
        ldx #0
next:   lda text,x
        beq done
        ora #$80                ; neither inverse nor flashing
        sta $0400,x
        inx
        bra next
done:   wdm #$E0                ; exit, with the 0 in A

text:   .byte "Hello from the slow side", 0

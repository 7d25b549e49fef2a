// The opcode maps as the data sheets give them, written apart from the variants' own tables so as to check them.
// Cycles are the fewest: 8-bit registers, no page crossing, branch not taken.

export interface Entry {
  mnemonic: string;
  mode: string;
  cycles: number;
}

type OpcodeMap = Record<number, Entry>;

/** Reads `opcode mnemonic mode cycles` entries. */
function listed(text: string): OpcodeMap {
  const entries = [...text.matchAll(/(\w\w) (\w{3,4}) (\S+) (\d)/g)];
  return Object.fromEntries(
    entries.map(([, opcode, mnemonic, mode, cycles]) => [
      parseInt(opcode, 16),
      { mnemonic, mode, cycles: +cycles },
    ]),
  );
}

/** Repeats the entries of `text` every $20 opcodes, once for each mnemonic. `-` leaves a row out. */
function rows(mnemonics: string, text: string): OpcodeMap {
  const first = Object.entries(listed(text.replaceAll('*', 'XXX')));
  return Object.fromEntries(
    mnemonics
      .split(' ')
      .flatMap((mnemonic, row) =>
        mnemonic === '-'
          ? []
          : first.map(([opcode, entry]) => [+opcode + row * 0x20, { ...entry, mnemonic }]),
      ),
  );
}

const every = (mnemonic: string) => Array(8).fill(mnemonic).join(' ');
const ALU = 'ORA AND EOR ADC STA LDA CMP SBC';

const documented = {
  ...rows(
    ALU,
    '01 * (d,x) 6  05 * d 3  09 * # 2  0D * a 4  11 * (d),y 5  15 * d,x 4  19 * a,y 4  1D * a,x 4',
  ),
  ...rows('ASL ROL LSR ROR - - DEC INC', '06 * d 5  0E * a 6  16 * d,x 6  1E * a,x 7'),
  ...rows('ASL ROL LSR ROR', '0A * A 2'),
  ...rows('BPL BMI BVC BVS BCC BCS BNE BEQ', '10 * r 2'),
  ...rows('CLC SEC CLI SEI TYA CLV CLD SED', '18 * - 2'),
  ...listed(`
    91 STA (d),y 6  99 STA a,y 5  9D STA a,x 5
    00 BRK # 7  20 JSR a 6  40 RTI - 6  60 RTS - 6  4C JMP a 3  6C JMP (a) 5  24 BIT d 3  2C BIT a 4
    08 PHP - 3  28 PLP - 4  48 PHA - 3  68 PLA - 4  88 DEY - 2  A8 TAY - 2  C8 INY - 2  E8 INX - 2
    8A TXA - 2  9A TXS - 2  AA TAX - 2  BA TSX - 2  CA DEX - 2  EA NOP - 2
    84 STY d 3  8C STY a 4  94 STY d,x 4  86 STX d 3  8E STX a 4  96 STX d,y 4
    A0 LDY # 2  A4 LDY d 3  AC LDY a 4  B4 LDY d,x 4  BC LDY a,x 4
    A2 LDX # 2  A6 LDX d 3  AE LDX a 4  B6 LDX d,y 4  BE LDX a,y 4
    C0 CPY # 2  C4 CPY d 3  CC CPY a 4  E0 CPX # 2  E4 CPX d 3  EC CPX a 4`),
};

const nmos = {
  ...rows(every('JAM'), '02 * - 5  12 * - 5'),
  ...rows(every('NOP'), '04 * d 3  0C * a 4  14 * d,x 4  1A * - 2  1C * a,x 4'),
  ...rows(
    'SLO RLA SRE RRA - - DCP ISC',
    '03 * (d,x) 8  07 * d 5  0F * a 6  13 * (d),y 8  17 * d,x 6  1B * a,y 7  1F * a,x 7',
  ),
  ...rows('ANC ANC ALR ARR ANE LXA SBX SBC', '0B * # 2'),
  ...documented,
  ...listed(`
    80 NOP # 2  82 NOP # 2  89 NOP # 2  C2 NOP # 2  E2 NOP # 2
    83 SAX (d,x) 6  87 SAX d 3  8F SAX a 4  97 SAX d,y 4
    A3 LAX (d,x) 6  A7 LAX d 3  AF LAX a 4  B3 LAX (d),y 5  B7 LAX d,y 4  BF LAX a,y 4  BB LAS a,y 4
    93 SHA (d),y 6  9F SHA a,y 5  9B TAS a,y 5  9C SHY a,x 5  9E SHX a,y 5`),
};

const cmosAdditions = {
  ...rows(ALU, '12 * (d) 5'),
  ...listed(`
    04 TSB d 5  0C TSB a 6  14 TRB d 5  1C TRB a 6  1A INC A 2  3A DEC A 2  34 BIT d,x 4  3C BIT a,x 4  89 BIT # 2
    5A PHY - 3  7A PLY - 4  DA PHX - 3  FA PLX - 4  64 STZ d 3  74 STZ d,x 4  9C STZ a 4  9E STZ a,x 5
    80 BRA r 2  7C JMP (a,x) 6`),
};
const halts = listed('CB WAI - 3  DB STP - 3');

const synertek = {
  ...rows(
    every('NOP'),
    '02 * # 2  03 * - 1  07 * - 1  0B * - 1  0F * - 1  13 * - 1  17 * - 1  1B * - 1  1F * - 1',
  ),
  ...documented,
  ...cmosAdditions,
  ...rows('ASL ROL LSR ROR', '1E * a,x 6'),
  ...listed(
    '6C JMP (a) 6  44 NOP d 3  54 NOP d,x 4  D4 NOP d,x 4  F4 NOP d,x 4  5C NOP a 8  DC NOP a 4  FC NOP a 4',
  ),
};

const rockwell = {
  ...synertek,
  ...rows('RMB0 RMB2 RMB4 RMB6 SMB0 SMB2 SMB4 SMB6', '07 * d 5'),
  ...rows('RMB1 RMB3 RMB5 RMB7 SMB1 SMB3 SMB5 SMB7', '17 * d 5'),
  ...rows('BBR0 BBR2 BBR4 BBR6 BBS0 BBS2 BBS4 BBS6', '0F * d,r 5'),
  ...rows('BBR1 BBR3 BBR5 BBR7 BBS1 BBS3 BBS5 BBS7', '1F * d,r 5'),
};

const w65816 = {
  ...documented,
  ...cmosAdditions,
  ...halts,
  ...rows(ALU, '03 * d,s 4  07 * [d] 6  0F * l 5  13 * (d,s),y 7  17 * [d],y 6  1F * l,x 5'),
  ...rows('PHD PLD PHK RTL PHB PLB', '0B * - 3'),
  ...rows('TCS TSC TCD TDC TXY TYX - XCE', '1B * - 2'),
  ...listed(`
    0B PHD - 4  2B PLD - 5  6B RTL - 6  AB PLB - 4  EB XBA - 3
    02 COP # 7  22 JSL l 8  42 WDM # 2  62 PER rl 6  82 BRL rl 4  C2 REP # 3  E2 SEP # 3
    44 MVP banks 7  54 MVN banks 7  D4 PEI d 6  F4 PEA a 5  5C JML l 4  DC JML [a] 6  FC JSR (a,x) 8`),
};

export const opcodeMaps: Record<string, OpcodeMap> = {
  '6502': nmos,
  nes6502: nmos,
  synertek65c02: synertek,
  rockwell65c02: rockwell,
  wdc65c02: { ...rockwell, ...halts },
  '65816': w65816,
};

// Packs the built-in variants' trees. They ship here, so that they add nothing to a bundle without the recompiler.
import { writeFileSync } from 'node:fs';
import * as cmos from '@cpu65/cmos65c02/definition';
import { packTree } from '@cpu65/core/compiler';
import * as nmos from '@cpu65/nmos6502/definition';
import * as w65816 from '@cpu65/w65816/definition';

const variants = [nmos, cmos, w65816].flatMap(Object.values).filter((value) => value.definition);
const trees = Object.fromEntries(variants.map(({ id, definition }) => [id, packTree(definition)]));
writeFileSync('dist/built-in-trees.js', `export default ${JSON.stringify(trees, null, 2)};\n`);

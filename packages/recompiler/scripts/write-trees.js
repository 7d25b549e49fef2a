// Packs the built-in variants' trees. They ship here, so that they add nothing to a bundle without the recompiler.
import { writeFileSync } from 'node:fs';
import * as cmos from '@cpu65/cmos65c02/definition';
import { packTree } from '@cpu65/core/compiler';
import * as nmos from '@cpu65/nmos6502/definition';
import * as w65816 from '@cpu65/w65816/definition';

const variants = [nmos, cmos, w65816].flatMap(Object.values).filter((value) => value.definition);

// The variants have most of their nodes in common, and relatives most of their opcodes, so each stands once.
const nodes = [];
const places = new Map();
const earlier = [];

function placeOf(node) {
  const key = JSON.stringify(node);
  if (!places.has(key)) {
    places.set(key, nodes.length);
    nodes.push(Array.isArray(node) ? [node[0], ...node.slice(1).map((place) => nodes.length - place)] : node);
  }
  return places.get(key);
}

/** A variant's packed tree over the shared nodes, with null for each opcode that is as in its nearest relative. */
function share({ id, definition }) {
  const { nodes: own, ...tree } = JSON.parse(packTree(definition));
  const shared = [];
  for (const node of own) {
    shared.push(
      placeOf(Array.isArray(node) ? [node[0], ...node.slice(1).map((back) => shared.at(-back))] : node),
    );
  }
  const rows = tree.opcodes.map((row) => (Array.isArray(row) ? row.map((place) => shared[place]) : row));
  const versions = [{ rows: [] }, ...earlier].map((relative) => ({
    relative: relative.id,
    opcodes: rows.map((row, key) =>
      JSON.stringify(row) === JSON.stringify(relative.rows[key]) ? null : row,
    ),
  }));
  const [shortest] = versions.sort(
    (left, right) => JSON.stringify(left).length - JSON.stringify(right).length,
  );
  earlier.push({ id, rows });
  return [id, { ...tree, fetchAddress: shared[tree.fetchAddress], ...shortest }];
}

const trees = Object.fromEntries(variants.map(share));
const getters = variants.map(({ id }) => `  get '${id}'() { return packed('${id}'); },`);
writeFileSync(
  'dist/built-in-trees.js',
  `const data = ${JSON.stringify(JSON.stringify({ nodes, trees }))};
function packed(id) {
  const { nodes, trees } = JSON.parse(data);
  const rowsOf = ({ opcodes, relative }) => {
    const inherited = relative && rowsOf(trees[relative]);
    return opcodes.map((row, key) => row ?? inherited[key]);
  };
  return JSON.stringify({ ...trees[id], nodes, opcodes: rowsOf(trees[id]) });
}
export default {
${getters.join('\n')}
};
`,
);

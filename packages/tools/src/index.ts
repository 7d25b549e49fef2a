export type { BusTap, Machine } from './machine.js';
export type { Program, Segment } from './program.js';

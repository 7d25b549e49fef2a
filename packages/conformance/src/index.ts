/**
 * One conformance suite for any core of the family, and comparison of variants. It all runs in a browser.
 *
 * @module
 */
export { vectorSets } from './errata/index.js';
export type { Erratum } from './errata/rewrite.js';
export { checkProperties, type PropertyOptions } from './properties/check.js';
export { formatFailure, type CycleRow, type Failure, type SuiteResult } from './results.js';
export type { Core, Engine, Subject } from './subject.js';
export { checkVectors } from './vectors/check.js';

/**
 * Joins the registry of variants.
 *
 * @module
 */
import { variants } from '@cpu65/core/container';
import type { ContainerModule } from 'inversify';
import { mos6502, ricoh2A03 } from './definition.js';

/** Registers `6502` and `nes6502`. */
const plugin: ContainerModule = variants.module(mos6502, ricoh2A03);
export default plugin;

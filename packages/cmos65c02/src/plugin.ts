/**
 * Joins the registry of variants.
 *
 * @module
 */
import { variants } from '@cpu65/core/container';
import type { ContainerModule } from 'inversify';
import { rockwell65C02, synertek65C02, wdc65C02 } from './definition.js';

/** Registers the three 65C02s. */
const plugin: ContainerModule = variants.module(wdc65C02, rockwell65C02, synertek65C02);
export default plugin;

/**
 * Joins the registry of variants.
 *
 * @module
 */
import { variants } from '@cpu65/core/container';
import type { ContainerModule } from 'inversify';
import { wdc65816 } from './definition.js';

/** Registers `65816`. */
const plugin: ContainerModule = variants.module(wdc65816);
export default plugin;

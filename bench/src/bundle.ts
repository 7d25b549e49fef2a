import { build, type Plugin, type Rolldown } from 'vite';
import { builtFile } from './hosts.js';

export interface Bundle {
  readonly code: string;
  /** The paths of the modules that have code in it. */
  readonly modules: readonly string[];
}

/** Bundles and minifies a module as an application's build would, keeping its exports. */
export async function bundle(input: string, plugins: Plugin[] = []): Promise<Bundle> {
  const { output } = (await build({
    configFile: false,
    logLevel: 'error',
    plugins,
    build: {
      write: false,
      modulePreload: false,
      rolldownOptions: { input, preserveEntrySignatures: 'strict', output: { codeSplitting: false } },
    },
  })) as Rolldown.RolldownOutput;
  const [{ code, modules }] = output;
  return { code, modules: Object.keys(modules).filter((id) => modules[id]!.renderedLength > 0) };
}

/** The bundle of a program that imports one class. */
export function bundleClass(name: string, from: string): Promise<Bundle> {
  const entry = builtFile('virtual-entry.js');
  const plugin: Plugin = {
    name: 'entry',
    resolveId: (id) => (id === entry ? id : undefined),
    load: (id) => (id === entry ? `export { ${name} } from '${from}';` : undefined),
  };
  return bundle(entry, [plugin]);
}

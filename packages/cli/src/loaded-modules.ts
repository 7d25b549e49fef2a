import { createRequire } from 'node:module';
import { isAbsolute } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The files of all the modules that this process has loaded. */
export function loadedModules(): string[] {
  // JSON is no script, but Node keeps it with the CommonJS modules.
  const files = Object.keys(createRequire(import.meta.url).cache);
  if (!process.features.inspector) return files;
  // Node has no list of ES modules. A debugger is told of every script as it is turned on.
  const session = new (process.getBuiltinModule('node:inspector').Session)();
  session.connect();
  session.on('Debugger.scriptParsed', ({ params: { url } }) => {
    if (url.startsWith('file:///')) files.push(fileURLToPath(url));
    else if (isAbsolute(url)) files.push(url);
  });
  session.post('Debugger.enable');
  session.disconnect();
  return files;
}

import { spawn } from 'node:child_process';

/** Runs a program with no input. Resolves to its standard output, or rejects with all that it printed. */
export function run(command: string, args: string[], cwd: string, env = process.env): Promise<string> {
  return new Promise((resolve, reject) => {
    const child = spawn(command, args, { cwd, env, stdio: ['ignore', 'pipe', 'pipe'] });
    let stdout = '';
    let stderr = '';
    child.stdout.setEncoding('utf8').on('data', (text) => (stdout += text));
    child.stderr.setEncoding('utf8').on('data', (text) => (stderr += text));
    child.on('error', reject);
    child.on('close', (status, signal) => {
      if (status === 0) resolve(stdout);
      else reject(new Error(`${command} ended with ${status ?? signal}\n${stdout}${stderr}`));
    });
  });
}

/** The environment of a user's shell: without what the npm script that started this test has added. */
export function userEnvironment(): NodeJS.ProcessEnv {
  const added =
    /^(npm_(package_|lifecycle_|command|config_(local_prefix|workspace|engine_strict|omit_lockfile))|INIT_CWD|TURBO_|VITEST|NODE_ENV|NODE_PATH)/;
  const path = (process.env.PATH ?? '').split(':').filter((folder) => !folder.endsWith('node_modules/.bin'));
  return {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !added.test(name))),
    PATH: path.join(':'),
  };
}

/** Runs a script that stops at the first command to fail, in a pipe or not. */
export function runShell(script: string, cwd: string, env: NodeJS.ProcessEnv = {}): Promise<string> {
  return run('bash', ['-euo', 'pipefail', '-c', script], cwd, { ...userEnvironment(), ...env });
}

/** The names of hardware registers by address. Some addresses are one register to a read and another to a write. */
export type RegisterNames = ReadonlyMap<number, { readonly read: string; readonly write: string }>;

/** From rows of names at consecutive addresses, with `READ/WRITE` for a pair and `-` for a gap. */
export function registerNames(rows: readonly (readonly [address: number, names: string])[]): RegisterNames {
  return new Map(
    rows.flatMap(([first, names]) =>
      names.split(' ').flatMap((name, offset) => {
        const [read = name, write = read] = name.split('/');
        return name === '-' ? [] : [[first + offset, { read, write }] as const];
      }),
    ),
  );
}

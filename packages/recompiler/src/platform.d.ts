// The little that this package needs of its host, which the language's own library does not declare.
declare const performance: { now(): number };

declare namespace WebAssembly {
  const Module: new (bytes: Uint8Array) => object;
  const Instance: new (
    module: object,
    imports: object,
  ) => { readonly exports: { readonly run: (label: number) => number } };
  const Table: new (size: { element: 'anyfunc'; initial: number }) => {
    set(index: number, value: unknown): void;
  };
}

// The build writes this module: each built-in variant's packed tree, by id.
declare const trees: Readonly<Record<string, string>>;
export default trees;

// The build compiles this module from the definition in ../chips.ts.
declare const engine: import('@cpu65/core/engine').Engine;
export default engine;

// The build puts the module's bytes into the script, so that there is no second file to find.
declare module "huff.wasm" {
  const bytes: Uint8Array<ArrayBuffer>;
  export default bytes;
}

/** Makes a value on first use. */
export function once<Value>(create: () => Value): () => Value {
  let value: Value | undefined;
  return () => value ??= create();
}

type NumberArray = Int8Array | Uint8Array | Uint16Array | Int32Array | Uint32Array | Float64Array;

/** `array` itself if it holds `length` entries; otherwise a longer copy, padded with zeros, with room to grow. */
export function grown<T extends NumberArray>(array: T, length: number): T {
  if (length <= array.length) return array;
  return resized(array, Math.max(length + (length >> 3), array.length + (array.length >> 1), 16));
}

/** `array` itself if it holds `length` entries; otherwise a copy of exactly that length, padded with zeros. */
export function resized<T extends NumberArray>(array: T, length: number): T {
  if (length <= array.length) return array;
  const longer = new (array.constructor as new (length: number) => T)(length);
  longer.set(array);
  return longer;
}

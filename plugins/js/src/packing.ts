/**
 * A compiled file on its way to a browser. Its tables are rows of numbers, and gzip does far better on
 * them column by column. scripts/pack.ts writes this form, and docs/javascript.md describes it.
 */

import { KstemError } from "./errors.js";
import type { Bytes } from "./files.js";

export const PACKED_MAGIC = "\x89KSTEMP";
export const PACKED_FORMAT = 1;
export const HEADER_SIZE = 12; // the magic, the format, and the file's size
export const BLOCK_HEADER_SIZE = 12; // u32 rows, u16 row size, u16 column size, u32 a bit for each column of differences

/** Any other file is given back as it is. The library checks the result against the file's own checksum. */
export function unpacked(bytes: Bytes): Bytes {
  if (bytes.length < HEADER_SIZE || String.fromCharCode(...bytes.subarray(0, 7)) !== PACKED_MAGIC) return bytes;
  if (bytes[7] !== PACKED_FORMAT) throw new KstemError("The dictionary was packed by a newer kstem; upgrade kstem.");
  const damaged = () => new KstemError("The dictionary is truncated or damaged.");
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const size = view.getUint32(8, true);
  if (size > bytes.length) throw damaged();
  const file = new Uint8Array(size);
  for (let from = HEADER_SIZE, to = 0; to < size; ) {
    if (from + BLOCK_HEADER_SIZE > bytes.length) throw damaged();
    const rows = view.getUint32(from, true);
    const rowSize = view.getUint16(from + 4, true);
    const columnSize = view.getUint16(from + 6, true);
    const differences = view.getUint32(from + 8, true);
    const block = file.subarray(to, to + rows * rowSize);
    from += BLOCK_HEADER_SIZE;
    if (block.length !== rows * rowSize || rowSize % columnSize !== 0) throw damaged();
    for (let at = 0; at < rowSize; at += columnSize, from += rows * columnSize) {
      const column = bytes.subarray(from, from + rows * columnSize);
      if (rowSize === 1) block.set(column);
      else spread(column, columnSize, block.subarray(at), rowSize, (differences >>> (at / columnSize)) & 1);
    }
    to += block.length;
  }
  return file;
}

function spread(column: Bytes, columnSize: number, rows: Bytes, rowSize: number, isDifferences: number): void {
  for (let byte = 0; byte < columnSize; byte++) {
    for (let from = byte, to = byte, value = 0; from < column.length; from += columnSize, to += rowSize) {
      value = (value * isDifferences + (column[from] as number)) & 0xff;
      rows[to] = value;
    }
  }
}

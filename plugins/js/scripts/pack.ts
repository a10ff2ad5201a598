/** Writes the form that src/packing.ts reads. It knows no table's layout, and tries which columns deflate best. */

import { deflateRawSync, gzipSync } from "node:zlib";
import { BLOCK_HEADER_SIZE, HEADER_SIZE, PACKED_FORMAT, PACKED_MAGIC } from "../src/packing.js";

const SHAPES: [rowSize: number, columnSize: number][] = [
  [1, 1],
  [2, 1],
  [8, 1],
  [8, 2],
  [8, 4],
  [12, 1],
  [20, 1],
];
const SAMPLE = 1 << 16;

/** Estimated from the middle of a long column. */
function deflatedSize(bytes: Uint8Array): number {
  const start = Math.max(0, (bytes.length - SAMPLE) >> 1);
  const sample = bytes.subarray(start, start + SAMPLE);
  return (deflateRawSync(sample, { level: 4 }).length * bytes.length) / (sample.length || 1);
}

function block(bytes: Uint8Array, rowSize: number, columnSize: number) {
  const rows = bytes.length / rowSize;
  const header = Buffer.alloc(BLOCK_HEADER_SIZE);
  const parts: Uint8Array[] = [header];
  let [size, mask] = [0, 0];
  for (let number = 0; number < rowSize / columnSize; number++) {
    const column = new Uint8Array(rows * columnSize).map(
      (_, at) => bytes[Math.floor(at / columnSize) * rowSize + number * columnSize + (at % columnSize)] as number,
    );
    const differences = column.map((value, at) => value - (column[at - columnSize] ?? 0));
    const [plainSize, differencesSize] = [deflatedSize(column), rowSize > 1 ? deflatedSize(differences) : Infinity];
    parts.push(differencesSize < plainSize ? differences : column);
    mask |= Number(differencesSize < plainSize) << number;
    size += Math.min(plainSize, differencesSize);
  }
  header.writeUInt32LE(rows, 0);
  header.writeUInt16LE(rowSize, 4);
  header.writeUInt16LE(columnSize, 6);
  header.writeUInt32LE(mask, 8);
  return { parts, size };
}

/** Where each section starts and ends, by the directory that docs/format.md describes. */
function cutsOf(file: Buffer): number[] {
  const cuts = new Set([0, file.length]);
  for (let number = 0; number < file.readUInt32LE(24); number++) {
    const start = file.readUInt32LE(32 + 64 * number + 48);
    cuts.add(start).add(start + file.readUInt32LE(32 + 64 * number + 56));
  }
  return [...cuts].sort((a, b) => a - b);
}

export function packed(file: Buffer): Buffer {
  const header = Buffer.alloc(HEADER_SIZE);
  header.write(PACKED_MAGIC, "latin1");
  header.writeUInt8(PACKED_FORMAT, 7);
  header.writeUInt32LE(file.length, 8);
  const cuts = cutsOf(file);
  const blocks = cuts.slice(1).flatMap((end, number) => {
    const bytes = file.subarray(cuts[number], end);
    const tried = SHAPES.filter(([rowSize]) => bytes.length % rowSize === 0).map((shape) => block(bytes, ...shape));
    return tried.reduce((best, each) => (each.size < best.size ? each : best)).parts;
  });
  return gzipSync(Buffer.concat([header, ...blocks]), { level: 9, memLevel: 7 });
}

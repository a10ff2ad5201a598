import iconv from "iconv-lite";
import { KstemError } from "../errors.js";

/** Node's own euc-kr lacks the syllables that CP949 adds, so iconv-lite reads these. */
export function encodingOf(bytes: Buffer, name: string): string {
  const marked = { fffe: "utf-16le", feff: "utf-16be" }[bytes.toString("hex", 0, 2)];
  const fits = (encoding: string) => iconv.encode(decode(bytes, encoding), encoding).equals(bytes);
  const encoding = marked ?? ["utf-8", "cp949"].find(fits);
  if (!encoding) throw new KstemError(`${name}: not UTF-8, UTF-16 or CP949; save it as UTF-8`);
  return encoding;
}

/** A byte order mark is kept, so that `encode` gives the same bytes back. */
export function decode(bytes: Buffer, encoding: string): string {
  return iconv.decode(bytes, encoding, { stripBOM: false });
}

export function encode(text: string, encoding: string): Buffer {
  return iconv.encode(text, encoding);
}

/** Anything that kstem refuses: a bad option, a damaged file, a failed download. */
export class KstemError extends Error {
  override name = "KstemError";
}

/** A saved index was made with other terms than this stemmer gives, and must be built again. */
export class FingerprintError extends KstemError {
  override name = "FingerprintError";

  constructor(saved: unknown, current: string) {
    const made = typeof saved === "string" ? `with the kstem fingerprint ${saved}` : "without kstem";
    super(
      `This index was made ${made}, but the stemmer's fingerprint is ${current}. ` +
        "Build the index again, or load the dictionary, lists and options that made it.",
    );
  }
}

export function checkFingerprint(saved: unknown, current: string): void {
  if (saved !== current) throw new FingerprintError(saved, current);
}

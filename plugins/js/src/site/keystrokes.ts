/** Hangul as the keys that type it, so that a half-typed word is a prefix of the whole: 돗 of 도서관. */

const INITIALS = [..."ㄱㄲㄴㄷㄸㄹㅁㅂㅃㅅㅆㅇㅈㅉㅊㅋㅌㅍㅎ"];
const VOWELS = "ㅏ ㅐ ㅑ ㅒ ㅓ ㅔ ㅕ ㅖ ㅗ ㅗㅏ ㅗㅐ ㅗㅣ ㅛ ㅜ ㅜㅓ ㅜㅔ ㅜㅣ ㅠ ㅡ ㅡㅣ ㅣ".split(" ");
const FINALS =
  " ㄱ ㄲ ㄱㅅ ㄴ ㄴㅈ ㄴㅎ ㄷ ㄹ ㄹㄱ ㄹㅁ ㄹㅂ ㄹㅅ ㄹㅌ ㄹㅍ ㄹㅎ ㅁ ㅂ ㅂㅅ ㅅ ㅆ ㅇ ㅈ ㅊ ㅋ ㅌ ㅍ ㅎ".split(" ");
const FIRST_SYLLABLE = 0xac00;

export function keystrokes(text: string): string {
  return text.replace(/[가-힣]/g, (syllable) => {
    const number = syllable.charCodeAt(0) - FIRST_SYLLABLE;
    const open = Math.floor(number / FINALS.length);
    return `${INITIALS[Math.floor(open / VOWELS.length)]}${VOWELS[open % VOWELS.length]}${FINALS[number % FINALS.length]}`;
  });
}

/** What was typed before the next syllable began. Its first key may have joined the last one: 학굥 is 학교 and ㅇ. */
export function beforeLastSyllable(text: string): string[] {
  const [head, last] = [text.slice(0, -1), text.slice(-1)];
  if (!/[ㄱ-ㅣ가-힣]/.test(last)) return [];
  const number = last.charCodeAt(0) - FIRST_SYLLABLE;
  const final = number < 0 ? "" : FINALS[number % FINALS.length];
  if (!final) return [head];
  const open = FIRST_SYLLABLE + number - (number % FINALS.length);
  return [head + String.fromCharCode(open + FINALS.indexOf(final.slice(0, -1))), head];
}

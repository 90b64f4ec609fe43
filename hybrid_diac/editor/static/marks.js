// A word's marks, as in text/marks.py: a code for each letter, sent as a hexadecimal digit.

export const SHADDA = 8;
export const VOWEL = 7; // the mask that drops the shadda
export const CODES = {
  bare: 0, fathatan: 1, dammatan: 2, kasratan: 3, fatha: 4, damma: 5, kasra: 6, sukun: 7, shadda: SHADDA,
};

const SHADDA_SIGN = "\u0651";
const VOWEL_SIGNS = ["", ..."\u064b\u064c\u064d\u064e\u064f\u0650\u0652"];

export const signs = (code) => (code & SHADDA ? SHADDA_SIGN : "") + VOWEL_SIGNS[code & VOWEL];
export const toCodes = (marks) => [...marks].map((digit) => parseInt(digit, 16));
export const toMarks = (codes) => codes.map((code) => code.toString(16)).join("");

export function join(letters, marks) {
  return toCodes(marks).map((code, at) => letters[at] + signs(code)).join("");
}

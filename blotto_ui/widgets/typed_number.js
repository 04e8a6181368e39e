// Accepts 0.25, 0,25, 1/4 and 2.5e-1, also in the wide, Arabic or Persian digits of some keypads.
function typedNumber(typed) {
  const decimal = /^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/i;
  const parts = typed
    .replace(/[\uff10-\uff19\u0660-\u0669\u06f0-\u06f9]/g, (digit) => digit.charCodeAt(0) % 16)
    .replace(/[,\uff0e\u066b]/g, ".")
    .replaceAll("−", "-")
    .split("/");
  if (parts.length > 2 || !parts.every((part) => decimal.test(part))) return NaN;
  const [above, below = 1] = parts.map(Number);
  return above / below;
}

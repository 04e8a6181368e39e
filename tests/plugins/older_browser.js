// Takes from Chromium's JavaScript what any of Safari 16.4, Chrome 111 and Firefox 115 lacks.
{
  const iterators = Iterator.prototype;
  const lacking = [
    [window, "AsyncDisposableStack DisposableStack Float16Array Iterator Temporal URLPattern requestIdleCallback"],
    [iterators, Object.getOwnPropertyNames(iterators).join(" ")],
    [AbortSignal, "any"],
    [Array, "fromAsync"],
    [Element.prototype, "checkVisibility getHTML moveBefore setHTMLUnsafe"],
    [Error, "captureStackTrace isError"],
    [HTMLElement.prototype, "hidePopover showPopover togglePopover"],
    [Intl, "DurationFormat Segmenter"],
    [Map, "groupBy"],
    [Map.prototype, "getOrInsert getOrInsertComputed"],
    [Math, "sumPrecise"],
    [Object, "groupBy"],
    [Promise, "try withResolvers"],
    [RegExp, "escape"],
    [RegExp.prototype, "unicodeSets"],
    [Set.prototype, "difference intersection isDisjointFrom isSubsetOf isSupersetOf symmetricDifference union"],
    [String.prototype, "isWellFormed toWellFormed"],
    [Uint8Array, "fromBase64 fromHex"],
    [Uint8Array.prototype, "toBase64 toHex"],
    [URL, "canParse parse"],
    [URLSearchParams.prototype, "size"],
  ];
  for (const [owner, names] of lacking) for (const name of names.split(" ")) delete owner[name];

  const checked = (parts) => {
    if (parts[1]?.includes("v")) throw new SyntaxError("Invalid regular expression flag v");
    return parts;
  };
  window.ModernRegExp = RegExp;
  window.RegExp = new Proxy(RegExp, {
    apply: (native, _, parts) => native(...checked(parts)),
    construct: (native, parts, kind) => Reflect.construct(native, checked(parts), kind),
  });
}

// What Streamlit's scripts use and the older supported browsers lack. Without these they need
// Safari 18.4, Chrome 122 or Firefox 131.
{
  const supply = (owner, name, value) =>
    name in owner || Object.defineProperty(owner, name, { value, writable: true, configurable: true });

  supply(Object.getPrototypeOf(Object.getPrototypeOf([].keys())), "toArray", function () {
    return Array.from(this);
  });

  supply(Promise, "withResolvers", function () {
    const parts = {};
    parts.promise = new this((resolve, reject) => Object.assign(parts, { resolve, reject }));
    return parts;
  });

  // A pattern with the flag v means the same with u, once each [A--B] is spelled out.
  const DIFFERENCE = /\[(\\[pP]\{\w+\}|\(\?:\(\?!.*?\))--(\\[pPu]\{\w+\}|\\.)\]/;
  const spelledOut = (pattern) =>
    DIFFERENCE.test(pattern) ? spelledOut(pattern.replace(DIFFERENCE, "(?:(?![$2])$1)")) : pattern;
  const withoutV = ([pattern, flags]) =>
    flags?.includes?.("v") ? [spelledOut(pattern.source ?? pattern), flags.replace("v", "u")] : [pattern, flags];

  if (!("unicodeSets" in RegExp.prototype)) {
    window.RegExp = new Proxy(RegExp, {
      apply: (native, _, parts) => native(...withoutV(parts)),
      construct: (native, parts, kind) => Reflect.construct(native, withoutV(parts), kind),
      get: (native, name) => native[name], // Safari gives RegExp.$1 to RegExp itself alone.
    });
  }
}

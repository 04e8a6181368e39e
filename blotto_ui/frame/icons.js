// An icon is its name, set in a large font. While that is late or lost, names cover the labels.
function hideIconsUntilLoaded() {
  const [font, marks] = ['1em "Material Symbols Rounded"', document.documentElement.classList];
  if (document.fonts.check(font)) return;
  marks.add("blotto-no-icons");
  document.fonts.load(font).then(() => marks.remove("blotto-no-icons"), () => {});
}

// Hands a curve to the slider that `data.slider` names, for as long as this is on the page.

export default function ({ data, parentElement }) {
  const publish = (points) => {
    (window.blottoCurves ??= {})[data.slider] = points && { points, source: parentElement };
    dispatchEvent(new Event("blotto-curve"));
  };
  publish(data.points);
  // Streamlit also calls this before each update, while the component lives on.
  return () =>
    setTimeout(() => {
      const current = window.blottoCurves[data.slider];
      if (!parentElement.isConnected && current?.source === parentElement) publish(undefined);
    });
}

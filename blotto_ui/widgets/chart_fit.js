// Fits a figure's layout to the room it has. Plotly cuts off whatever is too long.

const TITLE_SIZE = 18;
const SMALL_TITLE_SIZE = 15;
const SMALL_SCENE = 320;
const BAR_HEIGHT = 80;
const TILE_SHARE = 0.92;
const HEADING_SIZE = 15;
const BESIDE_PANELS = 200; // An axis and a colour bar.
const NARROW_TRIANGLE = 480;
const ruler = document.createElement("canvas").getContext("2d");

function lengthOf(words, size, weight = "normal") {
  ruler.font = `${weight} ${size}px "Source Sans", system-ui, sans-serif`;
  return ruler.measureText(words.replace(/<[^>]*>/g, "")).width;
}

function fitTitle(title, room) {
  if (!title?.text || title.text.includes("<br>")) return;
  if (lengthOf(title.text, title.font?.size ?? TITLE_SIZE) <= room) return;
  const size = Math.min(title.font?.size ?? TITLE_SIZE, SMALL_TITLE_SIZE);
  const lines = [];
  for (const word of title.text.split(/ (?![^<]*>)/)) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length && lengthOf(longer, size) <= room) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  Object.assign(title, { text: lines.join("<br>"), font: { ...title.font, size } });
}

function sizeToFit(words, size, room) {
  const line = words.split("<br>")[0].replace(/&#?\w+;/g, "&");
  return Math.min(size, (size * room) / lengthOf(line, size, line.startsWith("<b>") ? "bold" : "normal"));
}

// A tile is nearly one unit wide.
function fitTileNames(trace, { xaxis, margin }, width) {
  const room = (TILE_SHARE * (width - margin.l - margin.r)) / (xaxis.range[1] - xaxis.range[0]);
  const { size } = trace.textfont;
  trace.textfont.size = trace.text.map((words) => sizeToFit(words, size, room));
}

function fitPanelHeadings(headings, width) {
  const room = Math.max(width - BESIDE_PANELS, width / 3) / headings.length;
  const size = Math.min(...headings.map(({ text }) => sizeToFit(text, HEADING_SIZE, room)));
  for (const heading of headings) heading.font = { size };
}

// Beside a narrow triangle, the colour bar would take the room of the corners' names.
function putBarAbove(data, layout) {
  for (const bar of data.map(({ marker }) => marker?.colorbar).filter(Boolean)) {
    Object.assign(bar, { orientation: "h", yref: "container", y: 1, yanchor: "top", ypad: 0, nticks: 5 });
    Object.assign(bar, { thickness: 10, title: { ...bar.title, side: "top" } });
  }
  layout.margin = { ...layout.margin, l: 30, r: 30, t: 104 };
}

// A scene is scaled to its height, and its labels are not: a narrow or low one is seen from further off.
function fitScene(scene, width, height) {
  const eye = scene.camera?.eye ?? { x: 1.25, y: 1.25, z: 1.25 };
  const further = Math.max(1, (1.2 * height) / width) * Math.max(1, (440 / Math.min(width, height)) ** 0.5);
  const scale = (coordinate) => (coordinate * Math.round(20 * further)) / 20;
  scene.camera = { ...scene.camera, eye: { x: scale(eye.x), y: scale(eye.y), z: scale(eye.z) } };
  if (Math.min(width, height) >= SMALL_SCENE) return;
  for (const title of ["x", "y", "z"].map((axis) => scene[`${axis}axis`]?.title).filter(Boolean)) {
    title.font = { ...title.font, size: 13 };
  }
}

function fitLayout({ data, layout }, width, height) {
  const barAbove = data.some(({ marker }) => marker?.colorbar?.orientation === "h");
  const sceneHeight = height - (barAbove ? BAR_HEIGHT : 0);
  const share = ([from, to] = [0, 1]) => to - from;
  for (const trace of data) if (trace.meta === "tile names") fitTileNames(trace, layout, width);
  fitPanelHeadings(layout.annotations?.filter(({ name }) => name === "panel") ?? [], width);
  if (layout.ternary && width < NARROW_TRIANGLE) putBarAbove(data, layout);
  for (const [name, part] of Object.entries(layout)) {
    if (/^xaxis\d*$/.test(name)) fitTitle(part.title, share(part.domain) * (width - 70));
    if (/^yaxis\d*$/.test(name)) fitTitle(part.title, share(part.domain) * (height - 100));
    if (/^scene\d*$/.test(name)) fitScene(part, share(part.domain?.x) * width, share(part.domain?.y) * sceneHeight);
  }
}

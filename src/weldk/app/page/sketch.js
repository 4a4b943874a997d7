// The panels of a family's sketch, as SVG.

const FILLS = { plate: "#dbdbdb", attachment: "#999", weld: "#f0d9a8", crack: "#d55e00", air: "#fff" };
const HEIGHT = 290;
const MARGIN = 26;

function shape(tag, attributes, text) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  if (text) element.textContent = text;
  return element;
}

const pointsOf = (mark) => mark.x?.map((x, i) => [x, mark.y[i]]) ?? (mark.start ? [mark.start, mark.end] : [mark.target, mark.place]);
const line = (points, stroke = "#000", width = 0.7) => shape("polyline", { points, fill: "none", stroke, "stroke-width": width });

function arrowHead([x, y], [fromX, fromY], size) {
  const angle = Math.atan2(fromY - y, fromX - x);
  return shape("polygon", { points: [[x, y], ...[-0.35, 0.35].map((side) => [x + size * Math.cos(angle + side), y + size * Math.sin(angle + side)])] });
}

function paint(mark, points) {
  const [one, other] = points;
  if (mark.kind === "Area") return [shape("polygon", { points, fill: FILLS[mark.fill], stroke: mark.fill === "air" ? "none" : "#000", "stroke-width": 0.7 })];
  if (mark.kind === "Slit") return [line(points, mark.is_crack ? FILLS.crack : "#000", 2.5)];
  if (mark.kind === "Callout" && !mark.label) return [line(points), arrowHead(one, other, 9)];
  if (mark.kind === "Callout") {
    const lines = mark.label.split("\n");
    return [line(points), ...lines.map((text, i) => shape("text", { x: other[0] + 2, y: other[1] - 14 * (lines.length - 1 - i) }, text))];
  }
  const [x, y] = [(one[0] + other[0]) / 2, (one[1] + other[1]) / 2];
  const place = one[0] === other[0]
    ? { x: x + 4 * mark.side, y: y + 4, "text-anchor": mark.side > 0 ? "start" : "end" }
    : { x, y: y + (mark.side > 0 ? -4 : 14), "text-anchor": "middle" };
  return [line(points), arrowHead(one, other, 5), arrowHead(other, one, 5), shape("text", place, mark.label)];
}

function drawPanel(panel, width) {
  const all = [...panel.marks.flatMap(pointsOf), ...panel.room];
  const [[left, right], [bottom, top]] = [0, 1].map((axis) => [Math.min, Math.max].map((edge) => edge(...all.map((point) => point[axis]))));
  const scale = Math.min((width - 2 * MARGIN) / (right - left), (HEIGHT - 2 * MARGIN) / (top - bottom));
  const placed = ([x, y]) => [width / 2 + scale * (x - (left + right) / 2), HEIGHT / 2 + 10 - scale * (y - (top + bottom) / 2)];
  const svg = shape("svg", { viewBox: `0 0 ${width} ${HEIGHT}`, width, role: "img", "aria-label": panel.title });
  svg.append(shape("text", { x: width / 2, y: 14, "text-anchor": "middle", "font-weight": "bold" }, panel.title));
  svg.append(...panel.marks.flatMap((mark) => paint(mark, pointsOf(mark).map(placed))));
  return svg;
}

export function drawSketch(holder, panels) {
  const unit = (holder.clientWidth || 960) / panels.reduce((sum, panel) => sum + panel.width, 0);
  holder.replaceChildren(...panels.map((panel) => drawPanel(panel, Math.floor(unit * panel.width))));
  holder.classList.remove("stale");
}

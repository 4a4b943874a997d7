// A 3D view that can be turned. It has a depth buffer of its own, since a remote desktop may have no WebGL.
import { form, make } from "./common.js";

const [WIDTH, HEIGHT] = [640, 430];
const STOPS = [[48, 18, 59], [66, 110, 230], [40, 188, 235], [50, 241, 152], [164, 252, 60], [238, 207, 58], [251, 126, 33], [208, 47, 5], [122, 4, 3]];
const COLOURS = Array.from({ length: 256 }, (_, level) => {
  const place = (level / 256) * (STOPS.length - 1);
  return STOPS[Math.floor(place)].map((low, i) => low + (place % 1) * (STOPS[Math.floor(place) + 1][i] - low));
});

function seenFrom({ points }, { azimuth, elevation, zoom }) {
  const [sa, ca, se, ce, scale] = [Math.sin(azimuth), Math.cos(azimuth), Math.sin(elevation), Math.cos(elevation), (zoom * HEIGHT) / 2];
  const seen = new Float32Array(points.length);
  for (let i = 0; i < points.length; i += 3) {
    const ahead = points[i] * ca + points[i + 1] * sa;
    seen[i] = WIDTH / 2 + scale * (points[i + 1] * ca - points[i] * sa);
    seen[i + 1] = HEIGHT / 2 - scale * (points[i + 2] * ce - ahead * se);
    seen[i + 2] = scale * (ahead * ce + points[i + 2] * se);
  }
  return seen;
}

// Where the shade jumps there is an edge of the solid, which colours alone would hide.
function outline(shades, pixels) {
  for (let at = WIDTH; at < shades.length; at++) {
    const jump = Math.max(Math.abs(shades[at] - shades[at - WIDTH]), at % WIDTH && Math.abs(shades[at] - shades[at - 1]));
    if (jump > 0.09) for (let i = 0; i < 3; i++) pixels[4 * at + i] *= 0.45;
  }
}

function render(scene, camera, image) {
  const shades = new Float32Array(WIDTH * HEIGHT);
  const { triangles, values } = scene;
  const [seen, nearest, pixels] = [seenFrom(scene, camera), new Float32Array(WIDTH * HEIGHT).fill(-Infinity), image.data.fill(255)];
  for (let first = 0; first < triangles.length; first += 3) {
    const [a, b, c] = [triangles[first], triangles[first + 1], triangles[first + 2]];
    const [x, y, z] = [seen[3 * a], seen[3 * a + 1], seen[3 * a + 2]];
    const [bx, by, bz, cx, cy, cz] = [seen[3 * b] - x, seen[3 * b + 1] - y, seen[3 * b + 2] - z, seen[3 * c] - x, seen[3 * c + 1] - y, seen[3 * c + 2] - z];
    const area = bx * cy - cx * by;
    if (area >= 0) continue; // it faces away
    const light = 0.45 + (0.55 * -area) / Math.hypot(area, by * cz - cy * bz, cx * bz - bx * cz);
    const [right, bottom] = [Math.min(x + Math.max(0, bx, cx), WIDTH - 1), Math.min(y + Math.max(0, by, cy), HEIGHT - 1)];
    for (let row = Math.max(Math.ceil(y + Math.min(0, by, cy)), 0); row <= bottom; row++) {
      for (let column = Math.max(Math.ceil(x + Math.min(0, bx, cx)), 0); column <= right; column++) {
        const onB = ((column - x) * cy - cx * (row - y)) / area;
        const onC = (bx * (row - y) - (column - x) * by) / area;
        const at = row * WIDTH + column;
        const depth = z + onB * bz + onC * cz;
        if (onB < -1e-4 || onC < -1e-4 || onB + onC > 1.0001 || depth <= nearest[at]) continue;
        nearest[at] = depth;
        shades[at] = light;
        const colour = COLOURS[Math.round(255 * Math.abs(values[a] + onB * (values[b] - values[a]) + onC * (values[c] - values[a])))];
        for (let i = 0; i < 3; i++) pixels[4 * at + i] = colour[i] * light;
      }
    }
  }
  outline(shades, pixels);
}

function colourScale({ legend, limits }) {
  const canvas = make("canvas", { width: 256, height: 1 });
  canvas.getContext("2d").putImageData(new ImageData(Uint8ClampedArray.from(COLOURS.flatMap((colour) => [...colour, 255])), 256), 0, 0);
  return make("div", { className: "scale" }, make("span", {}, legend), make("span", {}, limits[0]), canvas, make("span", {}, limits[1]));
}

export function sceneFigure(scene) {
  const canvas = make("canvas", { className: "scene", width: WIDTH, height: HEIGHT, tabIndex: 0, role: "img", ariaLabel: scene.caption });
  const [x, y, z] = scene.direction;
  const camera = { azimuth: Math.atan2(y, x), elevation: Math.atan2(z, Math.hypot(x, y)), zoom: 1 };
  const image = new ImageData(WIDTH, HEIGHT);
  let isDue = false;
  function move(across, up, zoom = 1) {
    camera.azimuth -= across / 130;
    camera.elevation = Math.max(-1.57, Math.min(1.57, camera.elevation + up / 130));
    camera.zoom = Math.max(0.3, Math.min(40, camera.zoom * zoom));
    if (isDue) return;
    isDue = true;
    requestAnimationFrame(() => {
      isDue = false;
      render(scene, camera, image);
      canvas.getContext("2d").putImageData(image, 0, 0);
    });
  }
  canvas.onpointerdown = ({ pointerId }) => canvas.setPointerCapture(pointerId);
  canvas.onpointermove = ({ buttons, movementX, movementY }) => buttons && move(movementX, movementY);
  canvas.onwheel = (event) => {
    event.preventDefault();
    move(0, 0, event.deltaY < 0 ? 1.15 : 1 / 1.15);
  };
  canvas.onkeydown = (event) => {
    const step = { ArrowLeft: [-20, 0], ArrowRight: [20, 0], ArrowUp: [0, -20], ArrowDown: [0, 20] }[event.key];
    if (!step) return;
    event.preventDefault();
    move(...step);
  };
  move(0, 0);
  return make("figure", {}, canvas, colourScale(scene), make("figcaption", {}, scene.caption, make("br"), form.words.turn));
}

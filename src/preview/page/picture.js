// The picture, and panning and zooming it.
import { contextOf, find } from './dom.js';

/** @typedef {import('./server.js').View} View */

const WHEEL_PIXELS_TO_DOUBLE = 400;
const WHEEL_LINE_PIXELS = 30;

/**
 * What a key does: shares of the width to the right and down, and a factor on the width.
 * @type {Record<string, [number, number, number] | undefined>}
 */
const KEY_MOVES = {
  ArrowLeft: [-0.05, 0, 1], ArrowRight: [0.05, 0, 1], ArrowUp: [0, -0.05, 1], ArrowDown: [0, 0.05, 1],
  '+': [0, 0, 0.8], '=': [0, 0, 0.8], '-': [0, 0, 1.25],
};

/**
 * @param {View} view
 * @param {number} right as a share of its width
 * @param {number} down likewise
 * @param {number} factor
 * @returns {View}
 */
function moved({ x, y, width, rotate }, right, down, factor) {
  const along = width * Math.cos(rotate * Math.PI / 180);
  const across = width * Math.sin(rotate * Math.PI / 180);
  return {
    x: x + along * right + across * down,
    y: y + across * right - along * down,
    width: width * factor,
    rotate,
  };
}

export class Picture {
  /**
   * @param {() => View | null} viewNow
   * @param {(view: View) => void} onMove
   */
  constructor(viewNow, onMove) {
    this.canvas = find('#picture', HTMLCanvasElement);
    /** @type {import('./server.js').Shot | null} the last to be given, which may not show yet */
    this.shot = null;
    this.given = 0;
    this.painted = 0;

    /** @type {(right: number, down: number, factor: number, from?: View | null) => void} */
    const move = (right, down, factor, from = viewNow()) => {
      if (from) onMove(moved(from, right, down, factor));
    };
    const { canvas } = this;
    canvas.onpointerdown = (down) => {
      if (down.button !== 0) return;
      const from = viewNow();
      canvas.setPointerCapture(down.pointerId);
      canvas.onpointermove = ({ clientX, clientY }) => {
        const right = down.clientX - clientX, lower = down.clientY - clientY;
        if (right || lower) move(right / canvas.clientWidth, lower / canvas.clientWidth, 1, from);
      };
    };
    canvas.addEventListener('lostpointercapture', () => { canvas.onpointermove = null; });
    // A drag does not focus it, so that the arrow keys go on stepping.
    canvas.onmousedown = (event) => event.preventDefault();
    canvas.addEventListener('wheel', (event) => {
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode ? WHEEL_LINE_PIXELS : 1);
      const factor = 2 ** (pixels / WHEEL_PIXELS_TO_DOUBLE);
      // The point under the pointer stays there.
      const share = (1 - factor) / canvas.clientWidth;
      move((event.offsetX - canvas.clientWidth / 2) * share,
        (event.offsetY - canvas.clientHeight / 2) * share, factor);
    }, { passive: false });
    canvas.onkeydown = (event) => {
      const step = KEY_MOVES[event.key];
      if (!step || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      move(...step);
    };
  }

  /**
   * Of two that are decoded at once, the later wins.
   * @param {import('./server.js').Shot} shot
   */
  async show(shot) {
    const number = ++this.given;
    this.shot = shot;
    const bitmap = await createImageBitmap(shot.blob, { colorSpaceConversion: 'none' });
    const { canvas } = this;
    if (number > this.painted) {
      this.painted = number;
      if (canvas.width !== bitmap.width || canvas.height !== bitmap.height) {
        canvas.width = bitmap.width;
        canvas.height = bitmap.height;
        document.body.style.setProperty('--aspect', String(bitmap.width / bitmap.height));
      }
      const context = contextOf(canvas);
      context.globalCompositeOperation = 'copy';
      context.drawImage(bitmap, 0, 0);
      canvas.dataset.frame = String(shot.facts.frame);
      canvas.dataset.kind = shot.kind;
    }
    bitmap.close();
  }
}
